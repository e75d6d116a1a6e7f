"""What a browser is sent."""

from mkcs_app.page_table import PAGES, page_path

MOST_BYTES_FOR_A_CHANGE = 17_000


def test_widget_code_comes_once_and_a_new_penalty_costs_little(dashboard):
    frames = []
    dashboard.page.on(
        "websocket", lambda socket: socket.on("framereceived", lambda data: frames.append(data))
    )
    dashboard.go("/", c1=3)
    first_load = len(frames)
    sizes = {}
    for name in PAGES:
        dashboard.go(page_path(name), c1=3)
        before = len(frames)
        dashboard.go(page_path(name), c1=4)
        sizes[name] = sum(map(len, frames[before:]))
    with_code = [number for number, frame in enumerate(frames) if b"function createGraphDrawing" in frame]
    assert len(with_code) == 1 and with_code[0] < first_load
    # These two get new results, which are as large as they are.
    del sizes["spectrum"], sizes["sampling"]
    assert max(sizes.values()) < MOST_BYTES_FOR_A_CHANGE, sizes
