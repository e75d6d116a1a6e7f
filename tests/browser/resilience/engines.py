"""WebKit and Firefox as Debian ships them. Playwright drives only its own builds of those two.

Both clients offer `open`, `evaluate` and `perform`, which takes the pointer actions of WebDriver.
"""

import json
import os
import shutil
import subprocess
import time
from contextlib import ExitStack, suppress
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import psutil
from websockets.sync.client import connect

from mkcs_app.jobs.processes import family, kill
from tests.browser.driver import free_port

WIDTH, HEIGHT = 1366, 768
# Firefox would otherwise call home.
_OFFLINE = {
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.proxy.type": 0,
}


class Engine:
    programs = ()

    @classmethod
    def is_installed(cls):
        return all(map(shutil.which, cls.programs))

    def __init__(self, folder):
        self._port, self._connections = free_port(), ExitStack()
        quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        env = os.environ | {"HOME": str(folder), "TMPDIR": str(folder)}
        self._process = subprocess.Popen(self._command(folder), env=env, **quiet)

    def __enter__(self):
        deadline = time.monotonic() + 90
        try:
            while True:
                try:
                    self._connect()
                    return self
                except OSError:
                    assert self._process.poll() is None and time.monotonic() < deadline, "It did not start."
                    time.sleep(0.2)
        except BaseException:
            self.__exit__()
            raise

    def __exit__(self, *_):
        self._connections.close()
        processes = family(psutil.Process(self._process.pid))
        for process in processes:  # gently first, so that the virtual screen removes its lock file
            with suppress(psutil.Error):
                process.terminate()
        kill(psutil.wait_procs(processes, timeout=1)[1])
        self._process.wait()

    def drag(self, start, end):
        def move(point):
            return {"type": "pointerMove", "x": round(point[0]), "y": round(point[1])}

        halfway = [(a + b) / 2 for a, b in zip(start, end, strict=True)]
        press, release = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
        steps = [move(start), press, move(halfway), move(end), release]
        self.perform([{"type": "pointer", "id": "mouse", "actions": steps}])


class WebKit(Engine):
    """Over classic WebDriver, on a virtual screen."""

    programs = ("WebKitWebDriver", "xvfb-run")

    def _command(self, folder):
        screen = f"--server-args=-screen 0 {WIDTH + 100}x{HEIGHT + 200}x24"
        painting = ["env", "WEBKIT_DISABLE_COMPOSITING_MODE=1"]  # there is no GPU
        return ["xvfb-run", "--auto-servernum", screen, *painting, "WebKitWebDriver", f"--port={self._port}"]

    def _connect(self):
        self._session = "session"
        self._session += "/" + self._post("", capabilities={})["sessionId"]
        self._post("/window/rect", width=WIDTH, height=HEIGHT + 40)

    def _post(self, path, **body):
        request = Request(f"http://127.0.0.1:{self._port}/{self._session}{path}", json.dumps(body).encode())
        try:
            with build_opener(ProxyHandler({})).open(request, timeout=120) as answer:
                return json.load(answer)["value"]
        except HTTPError as error:
            raise AssertionError(error.read().decode()) from None

    def open(self, url):
        self._post("/url", url=url)

    def evaluate(self, expression):
        return json.loads(self._post("/execute/sync", script=f"return {_as_json(expression)}", args=[]))

    def perform(self, actions):
        self._post("/actions", actions=actions)


class Firefox(Engine):
    """Over WebDriver BiDi, which needs no separate driver."""

    programs = ("firefox-esr",)

    def _command(self, folder):
        lines = (f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in _OFFLINE.items())
        (folder / "user.js").write_text("".join(lines))
        return ["firefox-esr", "--headless", "--profile", folder, f"--remote-debugging-port={self._port}"]

    def _connect(self):
        address = f"ws://127.0.0.1:{self._port}/session"
        self._socket = self._connections.enter_context(connect(address, proxy=None, max_size=None))
        self._call("session.new", capabilities={})
        self._tab = self._call("browsingContext.create", type="tab")["context"]
        size = {"width": WIDTH, "height": HEIGHT}
        self._call("browsingContext.setViewport", context=self._tab, viewport=size)

    def _call(self, method, **params):
        self._socket.send(json.dumps({"id": 1, "method": method, "params": params}))
        answer = json.loads(self._socket.recv(timeout=120))
        assert answer["type"] == "success", answer
        return answer["result"]

    def open(self, url):
        self._call("browsingContext.navigate", context=self._tab, url=url, wait="complete")

    def evaluate(self, expression):
        target = {"context": self._tab}
        answer = self._call(
            "script.evaluate", expression=_as_json(expression), target=target, awaitPromise=False
        )
        assert answer["type"] == "success", answer
        return json.loads(answer["result"]["value"])

    def perform(self, actions):
        self._call("input.performActions", context=self._tab, actions=actions)


def _as_json(expression):
    return f"JSON.stringify(({expression}) ?? null)"
