"""The addresses at which others reach this machine. They are read from its interfaces: no packet is sent."""

import socket
from ipaddress import ip_address
from urllib.parse import urlsplit

import psutil

EVERYWHERE = ("0.0.0.0", "::")
# The interfaces of containers, virtual machines and tunnels, which a phone in the room seldom reaches.
_VIRTUAL = (
    "docker",
    "br-",
    "veth",
    "virbr",
    "vbox",
    "vmnet",
    "vmware",
    "virtualbox",
    "bridge",
    "tun",
    "utun",
)


def is_own_machine(url: str) -> bool:
    """Whether this address means "this computer", and so another one to everybody else."""
    host = (urlsplit(url).hostname or "localhost").rstrip(".")
    try:
        return ip_address(host).is_loopback or host in EVERYWHERE
    except ValueError:
        return f".{host}".endswith(".localhost")


def root_url(host: str, port: int, prefix: str = "") -> str:
    """With no slash at its end."""
    return f"http://{f'[{host}]' if ':' in host else host}:{port}/{prefix.strip('/')}".rstrip("/")


def network_roots(host: str, port: int, prefix: str = "") -> list[str]:
    """Where others reach a server that listens on `host`, the likeliest first. Empty on loopback."""
    roots = [root_url(each, port, prefix) for each in (_own_addresses() if host in EVERYWHERE else [host])]
    return [root for root in roots if not is_own_machine(root)]


def _own_addresses() -> list[str]:
    down = {name for name, state in psutil.net_if_stats().items() if not state.isup}
    found = [
        (name.lower().startswith(_VIRTUAL), ip_address(entry.address).is_link_local, entry.address)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if entry.family == socket.AF_INET and name not in down
    ]
    return [address for *_, address in sorted(found, key=lambda ranked: ranked[:2])]
