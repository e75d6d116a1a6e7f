"""Starting a server and driving it as a viewer would. Also used by the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import parse_qsl, urlencode, urlsplit

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import Error

ROOT = Path(__file__).parents[2]
MKCS = (sys.executable, "-m", "mkcs_app")
LIGHT_MKCS = (sys.executable, "-m", "tests.browser.light_server")

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
_AS_IN_A_WINDOW = ["--font-render-hinting=none"]  # or the headless shell sets text wider

# Idle must hold for a moment: one run often starts the next.
SETTLED = """([jobs, calm]) => {
  const frame = document.getElementById('mkcs-frame')?.dataset;
  const idle = document.querySelector('[data-testid=stApp][data-test-script-state=notRunning]')
    && frame?.shown === location.search && frame.page === (location.pathname.slice(1) || 'start')
    && !document.querySelector('[data-stale=true], [data-testid=stSkeleton]')
    && !(jobs && document.querySelector('.st-key-mkcs-waiting'));
  window.idleSince = idle ? (window.idleSince ?? performance.now()) : null;
  return idle && performance.now() - window.idleSince > calm;
}"""
_STATE = """() => ({
  address: location.href,
  answered: { ...document.getElementById('mkcs-frame')?.dataset },
  script: document.querySelector('[data-testid=stApp]')?.dataset.testScriptState,
  stale: document.querySelectorAll('[data-stale=true], [data-testid=stSkeleton]').length,
  text: document.querySelector('[data-testid=stMain]')?.textContent.slice(-600),
})"""


def launch_chromium(playwright):
    # The headless shell draws the same pages, without the cost of a browser's window for each viewer.
    installed = map(shutil.which, ("chromium-headless-shell", "chromium", "chromium-browser"))
    path = os.environ.get("MKCS_CHROMIUM") or next(filter(None, installed), None)
    return playwright.chromium.launch(executable_path=path, args=_QUIET + _AS_IN_A_WINDOW)


def new_context(browser, *, width=1366, height=768, **options):
    return browser.new_context(viewport={"width": width, "height": height}, **options)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Server:
    """`mkcs` on a free loopback port. `command` may hold "{port}" if it takes the port another way."""

    def __init__(self, *flags, command=MKCS, port=None, add_port=True, cwd=ROOT, env=None):
        self.port = port or free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        words = [word.replace("{port}", str(self.port)) for word in map(str, (*command, *flags))]
        if add_port and "{port}" not in command:
            words += ["--port", str(self.port), "--no-browser"]
        self._folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self.folder = Path(self._folder.name)
        self._log = self.folder / "server.log"
        folders = ("MKCS_STUDY_FOLDER", "MKCS_DATA_FOLDER", "MKCS_CACHE_FOLDER")
        env = dict.fromkeys(folders, self._folder.name) | (env or {})
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(words, cwd=cwd, env=os.environ | env, stdout=log, stderr=log)
        deadline = time.monotonic() + 90
        while not self._listens():
            assert self.process.poll() is None and time.monotonic() < deadline, self.log()
            time.sleep(0.1)

    def _listens(self):
        # Twice, because `mkcs` first holds the port for an instant to see that it is free.
        try:
            for _ in range(2):
                socket.create_connection(("127.0.0.1", self.port), timeout=1).close()
                time.sleep(0.05)
        except OSError:
            return False
        return True

    def log(self):
        return self._log.read_text(errors="replace")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self._folder.cleanup()


class Dashboard:
    """One viewer. `page` is Playwright's; `faults` collects console errors and requests to other hosts."""

    def __init__(self, browser, url, *, context=None, **options):
        self.url, self._borrows_context = url, context is not None
        self.context = context or new_context(browser, **options)
        self.page = self.context.new_page()
        self.page.set_default_timeout(90_000)
        self.faults = []
        self.page.on("pageerror", lambda error: self.faults.append(f"{error.message}\n{error.stack}"))
        self.page.on("console", self._note_console)
        self.page.on("request", self._note_request)

    def _note_console(self, message):
        # Streamlit looks for its endpoints under the page's path first, and the browser logs those misses.
        if message.type == "error" and "/_stcore/" not in message.location.get("url", ""):
            self.faults.append(message.text)

    def _note_request(self, request):
        if not request.url.startswith((self.url, "blob:", "data:", "file:")):
            self.faults.append(f"request to {request.url}")

    def open(self, path="/", **settings):
        """Load a link, and wait until its jobs are done."""
        self.page.goto(self.url + path + (f"?{urlencode(settings)}" if settings else ""))
        return self.settle()

    def go(self, path, *, jobs=True, **settings):
        """Like `open`, but without loading Streamlit again, which is several times quicker."""
        target = f"{path}?{urlencode(settings)}"
        if not self.page.url.startswith(self.url):
            self.page.goto(self.url + target)
        else:
            script = (
                "url => { history.pushState({}, '', url); dispatchEvent(new PopStateEvent('popstate')); }"
            )
            self.page.evaluate(script, target)
        return self.settle(jobs=jobs)

    def settle(self, *, jobs=True):
        """Wait until the page has stopped running and, with `jobs`, waits for no job either."""
        self.page.evaluate("window.idleSince = null")
        try:
            self.page.wait_for_function(SETTLED, arg=[jobs, 150], polling=20)
        except Error as error:
            raise AssertionError(f"The page did not settle: {self.page.evaluate(_STATE)}") from error
        return self.page

    def visit(self, title):
        """Click a page in the top bar."""
        self.page.get_by_role("navigation").get_by_role("link", name=title, exact=True).click()
        return self.settle()

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.page.evaluate("location.href")).query))

    @property
    def answer(self):
        return self.page.get_by_test_id("answer")

    def download(self, locator):
        """Click, and give the bytes of the file that arrives."""
        with self.page.expect_download() as arrival:
            locator.click()
        return Path(arrival.value.path()).read_bytes()

    def overflow(self):
        """By how many pixels the page is taller than the window."""
        return self.page.get_by_test_id("stMain").evaluate("main => main.scrollHeight - main.clientHeight")

    def serious_accessibility_faults(self):
        """What axe-core finds in our own widgets and markup."""
        ours = ["#mkcs-frame", "[data-testid=stBidiComponentIsolated]", "[data-testid=stHtml]"]
        found = Axe().run(self.page, context={"include": ours}).response["violations"]
        return [
            f"{fault['id']}: {node['html'][:160]} {node['failureSummary']}"
            for fault in found
            if fault["impact"] in ("serious", "critical")
            for node in fault["nodes"]
        ]

    def close(self):
        (self.page if self._borrows_context else self.context).close()
