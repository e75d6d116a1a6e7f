"""Values too long for a link. The link holds a fingerprint, and the server's memory holds the value."""

import hashlib

from mkcs_core import limits
from mkcs_core.memory import Memory

_PREFIX = "kept."
# Apart from the caches: these cannot be computed again, so no result may push them out.
_values = Memory(limits.LONG_VALUE_STORE_BYTES)


def is_fingerprint(text: str) -> bool:
    return text.startswith(_PREFIX)


def shorten(text: str) -> str:
    """The text itself if it fits a link, else its fingerprint."""
    if len(text) <= limits.MAX_LINK_VALUE_LENGTH:
        return text
    fingerprint = _PREFIX + hashlib.sha256(text.encode(errors="replace")).hexdigest()[:32]
    _values.put(fingerprint, text)
    return fingerprint


def expand(text: str) -> str | None:
    """The inverse of `shorten`, or None if this server does not hold the value."""
    return _values.get(text) if is_fingerprint(text) else text
