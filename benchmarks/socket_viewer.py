"""A viewer without a browser: it speaks Streamlit's websocket protocol to a server on loopback."""

import asyncio
import time
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

_ANSWER_SECONDS = 60


class SocketViewer:
    """`elements` are those of the last full run, and `pollers` the fragments that a browser would rerun."""

    def __init__(self, socket: ClientConnection) -> None:
        self._socket = socket
        self._cache: dict[str, ForwardMsg] = {}
        self._hashes: dict[str, str] = {}
        self._page, self._query = "", ""
        self.elements: list[Any] = []
        self.pollers: dict[str, float] = {}

    @classmethod
    async def join(cls, port: int) -> "SocketViewer":
        address = f"ws://127.0.0.1:{port}/_stcore/stream"
        return cls(await connect(address, max_size=None, proxy=None, ping_interval=None))

    async def leave(self) -> None:
        await self._socket.close()

    async def open(self, page: str, settings: Mapping[str, object]) -> float:
        """Show a view. Returns the seconds until the page has run."""
        self._page, self._query = page, urlencode(settings)
        return await self._run(self._request())

    async def click(self, label: str) -> None:
        request = self._request()
        button = next(element.button for element in self.elements if element.button.label == label)
        request.rerun_script.widget_states.widgets.add(id=button.id, trigger_value=True)
        await self._run(request)

    async def watch(self, seconds: float) -> None:
        """Stay on the page, and poll its jobs as the browser does."""
        end = time.monotonic() + seconds
        while self.pollers and time.monotonic() + min(self.pollers.values()) < end:
            await asyncio.sleep(min(self.pollers.values()))
            for fragment in list(self.pollers):
                if fragment in self.pollers:
                    request = self._request()
                    request.rerun_script.fragment_id, request.rerun_script.is_auto_rerun = fragment, True
                    await self._run(request)
        await asyncio.sleep(max(0.0, end - time.monotonic()))

    def _request(self) -> BackMsg:
        request = BackMsg()
        state = request.rerun_script
        state.query_string, state.page_name = self._query, self._page
        state.page_script_hash = self._hashes.get(self._page, "")
        state.cached_message_hashes.extend(list(self._cache)[-40:])
        return request

    async def _run(self, request: BackMsg) -> float:
        start = time.monotonic()
        await self._socket.send(request.SerializeToString())
        async with asyncio.timeout(_ANSWER_SECONDS):
            while True:
                message = ForwardMsg.FromString(await self._socket.recv(decode=False))
                if message.metadata.cacheable:
                    self._cache[message.hash] = message
                if self._note(self._cache.get(message.ref_hash, message)):
                    return time.monotonic() - start

    def _note(self, message: ForwardMsg) -> bool:
        """True at the end of the run."""
        match message.WhichOneof("type"):
            case "new_session" if not message.metadata.run.fragment_ids:
                self.elements, self.pollers = [], {}
            case "navigation":
                pages = message.navigation.app_pages
                self._hashes = {"" if p.is_default else p.url_pathname: p.page_script_hash for p in pages}
            case "delta":
                self.elements.append(message.delta.new_element)
            case "auto_rerun":
                self.pollers[message.auto_rerun.fragment_id] = message.auto_rerun.interval
            case "script_finished":
                return message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        return False
