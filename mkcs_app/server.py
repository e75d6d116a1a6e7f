"""Starting Streamlit."""

import socket
import threading
import time
import webbrowser
from pathlib import Path

from streamlit import config, net_util, runtime
from streamlit.web import bootstrap
from streamlit.web.server.starlette import starlette_server


def serve(script: Path, host: str, port: int, open_at: str | None) -> None:
    # Streamlit asks an outside service for this machine's address when it checks a foreign origin.
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)
    _send_without_delay()
    config._main_script_path = str(script)  # makes it read the .streamlit/config.toml beside the script
    options = {"server.address": host, "server.port": port, "server.headless": True}
    options["logger.hideWelcomeMessage"] = True
    bootstrap.load_config_options(options)
    threading.Thread(target=_prepare, args=(open_at,), daemon=True).start()
    bootstrap.run(str(script), False, [], options)


def _send_without_delay() -> None:
    """Streamlit leaves Nagle's algorithm on, which holds the end of every run back by 40 ms."""
    bind = starlette_server._bind_socket

    def bind_without_delay(address: str, port: int, backlog: int) -> socket.socket:
        listener = bind(address, port, backlog)
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # connections inherit it
        return listener

    starlette_server._bind_socket = bind_without_delay


def _prepare(open_at: str | None) -> None:
    """Start the workers before the first visitor needs them."""
    while not runtime.exists() or runtime.get_instance().state == runtime.RuntimeState.INITIAL:
        time.sleep(0.05)

    from mkcs_app.frame.viewer import server_pool

    server_pool()
    if open_at:
        webbrowser.open(open_at)
