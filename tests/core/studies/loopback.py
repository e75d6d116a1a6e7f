"""Keeps a process's sockets on 127.0.0.1. As a script: the `dask` command, kept there.

Given no host, Dask finds its own address by pointing a socket at a public one. The tests give every
host; this stops and reports any socket that would go elsewhere all the same.
"""

import socket
import sys

MARK = "socket left loopback"


def confine(replace):
    """`replace` is `setattr` or a stand-in for it."""

    def checked(original):
        def call(self, *arguments):
            if self.family in (socket.AF_INET, socket.AF_INET6) and arguments[-1][0] != "127.0.0.1":
                print(MARK, arguments[-1], file=sys.stderr, flush=True)
                raise AssertionError(MARK)
            return original(self, *arguments)

        return call

    for name in ("bind", "connect", "connect_ex", "sendto"):
        replace(socket.socket, name, checked(getattr(socket.socket, name)))


if __name__ == "__main__":
    confine(setattr)
    from dask.__main__ import main

    main()
