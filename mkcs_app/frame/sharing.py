"""Links for other people's devices: where they reach this server, and the QR code.

A browser at an address that others can use shares that address, with its prefix. One at localhost shares this
machine's, if the server listens there; those of containers and tunnels come last. They are read from the
network interfaces, and no packet is sent. The code leaves out presenter mode and all settings at their
defaults, and a tour too if that makes the link too long.
"""

from typing import Any

import segno
import streamlit as st

from mkcs_app.addresses import is_own_machine, network_roots
from mkcs_app.frame.errands import send_errand
from mkcs_app.shell.view.table import SETTINGS
from mkcs_app.shell.view.view import View
from mkcs_core import limits


def sharing_data(view: View) -> dict[str, Any]:
    """`roots` is None if the address that the viewer's browser used will do for others too."""
    return {
        "roots": network_roots(*_listening()) if is_own_machine(st.context.url or "") else None,
        # A link may leave these out, and a shorter link has a coarser code, which scans from further away.
        "atDefault": [name for name, text in view.query().items() if _is_default(name, text)],
        "maxLength": limits.MAX_QR_LINK_LENGTH,
    }


def give_qr_code(link: object) -> None:
    if isinstance(link, str) and link.isascii() and len(link) <= limits.MAX_QR_LINK_LENGTH:
        code = segno.make_qr(link, error="L")
        send_errand("qr", link=link, picture=code.svg_data_uri(light="#fff", omitsize=True))


def _listening() -> tuple[str, int, str]:
    host, port, prefix = (st.get_option(f"server.{name}") for name in ("address", "port", "baseUrlPath"))
    return host or "0.0.0.0", port, prefix


def _is_default(name: str, text: str) -> bool:
    return name in SETTINGS and text == SETTINGS[name].default_text
