"""Make the manual's animation and pictures from a real dashboard: `python -m scripts.make_pictures`.

It needs the test tools, which ./check installs.
"""

import io
from collections.abc import Iterator

import numpy as np
from PIL import Image
from playwright.sync_api import Page, sync_playwright

from mkcs_app.palette import COLOR_PENALTY, EDGE_PENALTY
from tests.browser.driver import ROOT, Dashboard, Server, launch_chromium

FOLDER = ROOT / "assets/pictures"
WIDTH = 1024
FRAME_MS, PAUSE_MS = 90, 1200

VIEWS: dict[str, dict[str, object]] = {
    "graph": {"graph": "disk:12:0.42:1", "k": 2},
    "penalties": {"graph": "petersen", "k": 2, "c1": 0.7},
    "matrix": {"graph": "path:3", "form": "linear", "matrix_state": "0.1-1.1-2.2"},
    "spectrum": {"graph": "cycle:5"},
    "heat": {"graph": "decoy", "k": 1, "spectrum_panel": "heat", "pause_s": 0.527, "pause_us": 100},
    "embedding": {"graph": "cycle:5"},
    "sampling": {"graph": "cycle:5", "form": "linear"},
    "studies": {},
    "formulations": {"form": "x*y; (m-1)^2"},
}


def screenshot(page: Page) -> Image.Image:
    image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    return image.resize((WIDTH, round(WIDTH * image.height / image.width)), Image.Resampling.LANCZOS)


def penalty_drag(dashboard: Dashboard) -> Iterator[Image.Image]:
    page = dashboard.go("/penalties", graph="petersen", k=2, c1=2, c2=1.5, present=1)
    thumb, track = (page.locator(f".penalty.c1 .{part}").bounding_box() for part in ("thumb", "track"))
    start, y = thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] / 2
    page.mouse.move(start, y)
    page.mouse.down()
    for x in np.linspace(start, track["x"] + 0.12 * track["width"], 26):
        page.mouse.move(x, y)
        yield screenshot(page)
    page.mouse.up()
    page.get_by_role("slider", name="c1").blur()


def anneal(dashboard: Dashboard) -> Iterator[Image.Image]:
    page = dashboard.go("/spectrum", graph="path:5", k=1, s=0, present=1)
    scrub = (
        "(slider, share) => { slider.value = share * slider.max; slider.dispatchEvent(new Event('input')); }"
    )
    for share in np.linspace(0, 1, 34):
        page.get_by_label("Anneal fraction s").evaluate(scrub, share)
        yield screenshot(page)


def save_animation(scenes: list[list[Image.Image]]) -> None:
    """The frames of a scene share a palette, so that the file holds only what changes between them."""
    frames, durations = [], []
    for scene in scenes:
        width, height = scene[0].size
        # Or these colours, which cover few pixels, would get no place in the palette.
        rare = [Image.new("RGB", (width, height // 4), color) for color in (EDGE_PENALTY, COLOR_PENALTY)]
        strip = Image.fromarray(np.vstack([np.asarray(image) for image in (*scene, *rare)])).quantize(255)
        frames += [
            strip.crop((0, index * height, width, (index + 1) * height)) for index in range(len(scene))
        ]
        durations += [PAUSE_MS, *[FRAME_MS] * (len(scene) - 2), PAUSE_MS]
    frames[0].save(
        FOLDER / "lecture.gif", save_all=True, append_images=frames[1:], duration=durations, loop=0
    )


def main() -> None:
    with Server() as server, sync_playwright() as playwright:
        dashboard = Dashboard(launch_chromium(playwright), server.url)
        for name, settings in VIEWS.items():
            picture = screenshot(dashboard.go("/spectrum" if name == "heat" else f"/{name}", **settings))
            picture.save(FOLDER / f"{name}.png", optimize=True)
        save_animation([list(penalty_drag(dashboard)), list(anneal(dashboard))])
    for path in sorted(FOLDER.iterdir()):
        print(f"{path.name}: {path.stat().st_size / 1000:.0f} kB")


if __name__ == "__main__":
    main()
