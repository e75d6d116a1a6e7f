"""`mkcs` without a command: serve the dashboard."""

import argparse
import os
import re
import socket

from mkcs_app.addresses import EVERYWHERE, network_roots, root_url
from mkcs_app.cli.output import note
from mkcs_app.site import ALLOW_QPU_VARIABLE, SITE
from mkcs_core.errors import InputError

_LOOPBACK = "127.0.0.1"
_DEFAULT_PORTS = range(8501, 8601)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, metavar="N", help="default: the first free port from 8501")
    parser.add_argument(
        "--host",
        default=_LOOPBACK,
        metavar="ADDRESS",
        help=f"address to listen on (default {_LOOPBACK}); 0.0.0.0 lets a class connect",
    )
    parser.add_argument(
        "--base-path", default="", metavar="/PREFIX", help="serve under this prefix, as behind a proxy"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--allow-qpu", action="store_true", help="let viewers spend your D-Wave quota")


def run(args: argparse.Namespace) -> None:
    if args.command:
        raise InputError(f"The server's options do not go with a command; write `mkcs {args.command} …`.")
    prefix = _checked_prefix(args.base_path)
    port = _free_port(args.host, args.port)
    os.environ[ALLOW_QPU_VARIABLE] = "1" if args.allow_qpu else "0"
    everywhere, slash = args.host in EVERYWHERE, "/" if prefix else ""
    address = root_url("localhost" if everywhere else args.host, port, prefix) + slash
    note(f"MkCS is at {address} (Ctrl+C stops it)")
    if everywhere:
        for root in network_roots(args.host, port, prefix):
            note(f"On this network: {root}{slash}")

    from mkcs_app.shell.server import serve  # Streamlit is slow to import, and other commands do without it

    serve(SITE / "app.py", args.host, port, prefix, open_at=None if args.no_browser else address)


def _checked_prefix(given: str) -> str:
    """Such as "/teaching/mkcs/", or "" for none."""
    parts = [part for part in given.split("/") if part]
    if not all(re.fullmatch(r"[\w~+-][\w~+.-]*", part, re.ASCII) for part in parts):
        raise InputError(f"The base path must be like /mkcs or /teaching/mkcs, not {given[:60]!r}.")
    return f"/{'/'.join(parts)}/" if parts else ""


def _free_port(host: str, wanted: int | None) -> int:
    if wanted is not None and not 1 <= wanted <= 65535:
        raise InputError(f"The port must lie between 1 and 65535, not {wanted}.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in _DEFAULT_PORTS if wanted is None else [wanted]:
        try:
            with socket.create_server((host, port), family=family):
                return port
        except OSError as error:
            reason = error.strerror or str(error)
    raise InputError(f"Cannot listen on {host}, port {wanted or _DEFAULT_PORTS[0]}: {reason}")
