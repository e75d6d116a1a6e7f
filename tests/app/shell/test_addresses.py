"""Where others reach the server. The interfaces are made up, and nothing connects to them."""

import socket
from types import SimpleNamespace

import psutil
import pytest

from mkcs_app.addresses import is_own_machine, network_roots

INTERFACES = {
    "lo": "127.0.0.1",
    "docker0": "198.51.100.1",
    "usb0": "169.254.3.4",
    "eth0": "203.0.113.9",
    "wlan0": "192.0.2.7",
}


@pytest.fixture(autouse=True)
def laptop(monkeypatch):
    entries = {
        name: [SimpleNamespace(family=socket.AF_INET, address=address), SimpleNamespace(family=-1)]
        for name, address in INTERFACES.items()
    }
    states = {name: SimpleNamespace(isup=name != "eth0") for name in INTERFACES}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)
    for name in ("socket", "getaddrinfo", "gethostbyname"):
        monkeypatch.setattr(socket, name, lambda *_: pytest.fail("The network was asked."))


def test_the_wireless_address_comes_first_and_keeps_the_prefix():
    assert network_roots("0.0.0.0", 8501, "/teaching/mkcs/") == [
        f"http://{INTERFACES[name]}:8501/teaching/mkcs" for name in ("wlan0", "usb0", "docker0")
    ]


@pytest.mark.parametrize(
    ("host", "roots"),
    [
        ("127.0.0.1", []),
        ("localhost", []),
        ("::1", []),
        ("192.0.2.7", ["http://192.0.2.7:80"]),
        ("2001:db8::7", ["http://[2001:db8::7]:80"]),
    ],
)
def test_a_server_on_one_address_is_reached_only_there(host, roots):
    assert network_roots(host, 80) == roots


def test_names_for_this_computer_are_told_from_those_that_others_can_use():
    own = ["localhost:8501", "mkcs.localhost", "127.0.1.1", "[::1]:8501", "0.0.0.0:8501"]
    shared = ["192.0.2.7:8501", "mkcs.example", "notlocalhost", "localhost.example"]
    assert [host for host in own + shared if is_own_machine(f"http://{host}/mkcs/graph")] == own
