"""A relay on loopback between a browser and a server, which can fail as a network does."""

import socket
import threading
from contextlib import contextmanager, suppress

from playwright.sync_api import expect


class Relay:
    def __init__(self, server):
        self._target = ("127.0.0.1", server.port)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self._listener.getsockname()[1]}"
        self._sockets, self._refusing, self._flowing = [], False, threading.Event()
        self._flowing.set()
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        """Both ends see their connections close, and new ones fail."""
        self._refusing = True
        while self._sockets:
            _close(self._sockets.pop())

    def stall(self):
        """Nothing gets through, and neither end is told."""
        self._flowing.clear()

    def restore(self):
        self._refusing = False
        self._flowing.set()

    def _accept(self):
        with suppress(OSError):
            while True:
                near, _ = self._listener.accept()
                if self._refusing:
                    near.close()
                    continue
                far = socket.create_connection(self._target)
                self._sockets += [near, far]
                for ends in ((near, far), (far, near)):
                    threading.Thread(target=self._carry, args=ends, daemon=True).start()

    def _carry(self, source, sink):
        with suppress(OSError):
            while data := source.recv(65536):
                self._flowing.wait()
                sink.sendall(data)
        _close(sink)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        _close(self._listener)
        self.cut()
        self._flowing.set()


@contextmanager
def away(viewer, relay):
    banner = viewer.page.get_by_test_id("connection")
    relay.cut()
    expect(banner).to_contain_text("No connection")
    yield banner
    relay.restore()
    expect(banner).to_be_empty()


def _close(end):
    with suppress(OSError):
        end.shutdown(socket.SHUT_RDWR)
    end.close()
