"""A viewer without a browser: it speaks Streamlit's websocket protocol to a server on loopback."""

import asyncio
import json
import re
import time
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

_ANSWER_SECONDS = 60


class SocketViewer:
    """`elements` are those of the last full run. `poll` is the fragment to ask for news, and how soon."""

    def __init__(self, socket: ClientConnection) -> None:
        self._socket = socket
        self._cache: dict[str, ForwardMsg] = {}
        self._hashes: dict[str, str] = {}
        self._page, self._query = "", ""
        self.elements: list[Any] = []
        self.poll: tuple[str, float] | None = None

    @classmethod
    async def join(cls, port: int) -> "SocketViewer":
        address = f"ws://127.0.0.1:{port}/_stcore/stream"
        return cls(await connect(address, max_size=None, proxy=None, ping_interval=None))

    @property
    def frame(self) -> Any:
        components = (element.bidi_component for element in self.elements)
        return next(component for component in components if component.component_name == "mkcs_frame_frame")

    async def leave(self) -> None:
        await self._socket.close()

    async def open(self, page: str, settings: Mapping[str, object]) -> float:
        """Show a view. Returns the seconds until the page has run."""
        self._page, self._query = page, urlencode(settings)
        return await self._run(self._request())

    async def compute(self) -> None:
        """Press each Compute button, whether Streamlit or a widget draws it."""
        request, tokens = self._request(), []
        states = request.rerun_script.widget_states.widgets
        for element in self.elements:
            tokens += re.findall(r'"token":"([^"]+)"', element.bidi_component.bytes.decode())
            if element.button.label == "Compute":
                states.add(id=element.button.id, trigger_value=True)
        events = json.dumps([{"event": "compute", "value": {"value": tokens}}])
        states.add(id=f"$$STREAMLIT_INTERNAL_KEY_{self.frame.id}__events", json_trigger_value=events)
        await self._run(request)

    async def finish(self, seconds: float) -> bool:
        """Poll as the browser does, for at most this long. True once the page waits for no job."""
        end = time.monotonic() + seconds
        while self.poll and time.monotonic() < end:
            fragment, pause = self.poll
            await asyncio.sleep(pause)
            request = self._request()
            request.rerun_script.fragment_id = fragment
            await self._run(request)
        return self.poll is None

    def _request(self) -> BackMsg:
        request = BackMsg()
        state = request.rerun_script
        state.query_string, state.page_name = self._query, self._page
        state.page_script_hash = self._hashes.get(self._page, "")
        state.cached_message_hashes.extend(list(self._cache)[-200:])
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
                self.elements, self.poll = [], None
            case "navigation":
                pages = message.navigation.app_pages
                self._hashes = {"" if p.is_default else p.url_pathname: p.page_script_hash for p in pages}
            case "delta":
                element = message.delta.new_element
                self.elements.append(element)
                if element.bidi_component.component_name == "mkcs_frame_poll":
                    self.poll = message.delta.fragment_id, json.loads(element.bidi_component.bytes)["pause"]
            case "script_finished":
                return message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        return False
