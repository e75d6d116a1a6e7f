"""Ocean's failures as one clear line.

Its errors can quote the configuration, token included, so none of their text is passed on unless it has
been through `without_secrets`, and no error is chained to them.
"""

import logging
import os
import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from mkcs_core.errors import MkcsError

_TOKEN_LIKE = re.compile(r"\b[\w]{2,8}-[0-9a-zA-Z]{20,}|\b[0-9a-fA-F]{32,}\b|\w+://\S+")


class QpuError(MkcsError):
    """The QPU could not be reached or did not take the problem.

    The message also says what is `kept`, and gives `advice` for the shell. A page shows the `cause` alone.
    """

    def __init__(self, cause: str, advice: str = "", kept: str = "") -> None:
        super().__init__(f"{kept}{cause} {advice}".strip())
        self.cause, self.advice = cause, advice


class NoAnswerError(QpuError):
    """A job is over and gave no reads, so there is nothing to fetch."""


@contextmanager
def quiet_log() -> Iterator[None]:
    """At its debug level, Ocean logs the whole configuration."""
    import dwave.cloud  # first, since importing it sets the level of its log

    log = logging.getLogger(dwave.cloud.__name__)
    level = log.level
    log.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        log.setLevel(level)


@contextmanager
def clear_errors() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        raise QpuError(explain(error)) from None


def is_unanswered(error: Exception) -> bool:
    """Whether the network or D-Wave's servers failed, which may pass."""
    from dwave.cloud import exceptions as cloud
    from dwave.cloud.api import exceptions as api

    if isinstance(error, api.RequestTimeout | cloud.Timeout | cloud.PollingTimeout):
        return True
    if isinstance(error, api.RequestError):  # D-Wave did answer
        return (error.error_code or 0) >= 500
    # The errors of Ocean's HTTP library are OSErrors, like those of a file, but they name their request.
    return isinstance(error, ConnectionError | TimeoutError) or hasattr(error, "request")


def explain(error: Exception) -> str:
    from dwave.cloud import exceptions as cloud
    from dwave.cloud.api import exceptions as api
    from dwave.cloud.config.exceptions import ConfigFileError

    if isinstance(error, ValueError) and "token not defined" in str(error).lower():
        return "No D-Wave API token is configured. Run `dwave setup` or set DWAVE_API_TOKEN, then try again."
    if isinstance(error, api.ResourceAuthenticationError):
        return "D-Wave did not accept the API token. Check it with `dwave ping`."
    if isinstance(error, ConfigFileError):
        return "Ocean's configuration file could not be read. Check it with `dwave config inspect`."
    if isinstance(error, cloud.SolverNotFoundError | cloud.SolverOfflineError):
        return "No QPU that matches your Ocean configuration is online and open to your account."
    if isinstance(error, cloud.CanceledFutureError):
        return "The problem was cancelled before it ran."
    if is_unanswered(error):
        return "D-Wave could not be reached. Check the network connection."
    local = isinstance(error, OSError | sqlite3.Error) and not isinstance(error, api.RequestError)
    source = "Ocean could not use a file on this computer" if local else "D-Wave reported"
    return f"{source}: {without_secrets(str(error))[:300] or type(error).__name__}"


def without_secrets(text: str) -> str:
    from dwave.cloud.config import load_config

    secrets = [os.environ.get("DWAVE_API_TOKEN")]
    with suppress(Exception):
        secrets.append(load_config().get("token"))
    for secret in filter(None, secrets):
        text = text.replace(secret, "[hidden]")
    return " ".join(_TOKEN_LIKE.sub("[hidden]", text).split())
