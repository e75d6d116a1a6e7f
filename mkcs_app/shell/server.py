"""Starting Streamlit."""

import runpy
import sys
import threading
import webbrowser
from pathlib import Path

from mkcs_app.shell import streamlit_private


def serve(script: Path, host: str, port: int, prefix: str, open_at: str | None) -> None:
    """`streamlit run` in this process, so that the refinements apply and the workers start early."""
    streamlit_private.forbid_address_lookups()
    streamlit_private.send_without_delay()
    threading.Thread(target=_prepare, args=(open_at,), daemon=True).start()
    options = {
        "server.address": host,
        "server.port": port,
        "server.baseUrlPath": prefix.strip("/"),
        "server.headless": True,
        "logger.hideWelcomeMessage": True,
    }
    sys.argv = ["streamlit", "run", str(script), *(f"--{name}={value}" for name, value in options.items())]
    runpy.run_module("streamlit", run_name="__main__")


def _prepare(open_at: str | None) -> None:
    """Start the workers before the first visitor needs them."""
    streamlit_private.wait_until_serving()

    from mkcs_app.shell.viewer import server_pool

    server_pool()
    if open_at:
        webbrowser.open(open_at)
