"""JSON as short text that is safe in a link."""

import base64
import json
import zlib
from typing import Any

from mkcs_core import limits
from mkcs_core.errors import InputError


def pack(value: object) -> str:
    text = json.dumps(value, separators=(",", ":"))
    return base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


def unpack(text: str, what: str) -> Any:
    try:
        inflater = zlib.decompressobj()
        data = inflater.decompress(base64.urlsafe_b64decode(text + "=="), limits.MAX_FILE_BYTES)
        if inflater.eof:
            return json.loads(data)
    except (ValueError, RecursionError, zlib.error):
        pass
    raise InputError(f"The {what} is damaged or cut short.")
