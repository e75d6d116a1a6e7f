"""Errors whose message is written for the user."""


class MkcsError(Exception):
    """Something could not be done. The message is one line that names the cause."""


class InputError(MkcsError, ValueError):
    """A graph, file or setting is not valid."""


class CallError(InputError, TypeError):
    """A function got an argument that it does not have, or lacks one. Python calls that a TypeError."""


class TooLargeError(InputError):
    """The input is valid but past a limit. The message gives its size and the limit."""
