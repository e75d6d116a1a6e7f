"""Under a URL prefix: behind nginx as docs/hosting.md sets it up, and in a frame as hosting services do."""

import os
import re
import shutil
import sys
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.browser.driver import LIGHT_MKCS, ROOT, Server, free_port

NGINX = shutil.which("nginx") or shutil.which("/usr/sbin/nginx")
NGINX_FILE = """
daemon off; master_process off; pid {folder}/nginx.pid; error_log stderr;
events {{}}
http {{
  access_log off;
  client_body_temp_path {folder}; proxy_temp_path {folder};
  fastcgi_temp_path {folder}; uwsgi_temp_path {folder}; scgi_temp_path {folder};
  server {{ listen 127.0.0.1:{port}; {locations} }}
}}
"""
FRAME = """location = / { default_type text/html;
  return 200 '<link rel=icon href=data:,>
    <iframe name=app src="/~/+/?graph=petersen" width=1340 height=740></iframe>'; }"""


@pytest.fixture
def nginx(tmp_path):
    if not NGINX and not os.environ.get("MKCS_ALL_BROWSERS"):
        pytest.skip("This needs nginx; as root on Debian, ./check gets it.")

    @contextmanager
    def start(locations):
        port = free_port()
        (tmp_path / "nginx.conf").write_text(
            NGINX_FILE.format(folder=tmp_path, port=port, locations=locations)
        )
        command = [NGINX, "-e", "stderr", "-c", tmp_path / "nginx.conf"]
        with Server(command=command, port=port, add_port=False) as proxy:
            yield proxy

    return start


def documented_location(upstream):
    manual = (ROOT / "docs/hosting.md").read_text(encoding="utf-8")
    return re.search(r"```nginx\n(.*?)```", manual, re.S)[1].replace("8501", str(upstream.port))


def walk(frame, prefix):
    """From the start page: the top bar, the rail, Next, Back and the tour all stay under the prefix."""

    def arrive(path, words):
        frame.wait_for_url(re.compile(rf":\d+{re.escape(prefix + path)}\?"), wait_until="commit")
        expect(frame.get_by_role("heading", level=1)).to_contain_text(words)

    arrive("/", "colouring puzzle")
    frame.get_by_role("button", name="Start the tour").click()
    frame.get_by_role("button", name="Next step").click()
    arrive("/graph", "can be coloured")
    frame.get_by_role("navigation").get_by_role("link", name="Matrix").click()
    frame.get_by_label("More colours").click()
    arrive("/matrix", "")
    expect(frame.locator("#mkcs-frame")).to_have_attribute("data-shown", re.compile("k=3"))
    links = frame.locator("a[data-go]")
    expect(links).to_have_count(11)  # Next comes last, with the end of the page
    paths = links.evaluate_all("links => links.map((link) => link.pathname)")
    assert all(path.startswith(prefix + "/") for path in paths), paths
    frame.goto(frame.url)  # a reload
    expect(frame.get_by_test_id("k")).to_have_text("3")
    expect(frame.locator("#mkcs-frame")).to_have_attribute("data-page", "matrix")
    frame.get_by_role("navigation").get_by_role("link", name="Start").click()
    arrive("/", "colouring puzzle")


def test_base_path_behind_nginx(nginx, open_dashboard):
    with (
        Server("--base-path", "/mkcs", command=LIGHT_MKCS) as server,
        nginx(documented_location(server)) as proxy,
    ):
        assert f"{server.url}/mkcs/" in server.log()
        dashboard = open_dashboard(proxy)
        page = dashboard.page
        page.goto(f"{proxy.url}/mkcs")
        walk(page.main_frame, "/mkcs")
        page.get_by_role("navigation").get_by_role("link", name="Graph").click()
        page.get_by_role("button", name="Download", exact=True).click()
        assert b"<graphml" in dashboard.download(page.get_by_role("button", name="GraphML"))
        page.close()


def test_streamlit_run_in_a_frame_under_a_prefix_that_it_is_not_told_of(nginx, open_dashboard):
    command = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless", "true"]
    with Server(command=[*command, "--server.port", "{port}"]) as server:
        stripping = (
            documented_location(server)
            .replace("/mkcs/", "/~/+/")
            .replace(f"{server.port};", f"{server.port}/;")
        )
        with nginx(stripping + FRAME) as proxy:
            page = open_dashboard(proxy).page
            page.goto(proxy.url)
            walk(page.frame("app"), "/~/+")
            page.close()


@pytest.mark.parametrize("prefix", ["/a b", "/../x", "C:/Program Files/Git/mkcs"])
def test_a_bad_prefix_is_refused(mkcs, prefix):
    status, _, error = mkcs("--base-path", prefix)
    assert status == 2 and "base path" in error
