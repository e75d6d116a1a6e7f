"""Unpacking gzip within a limit."""

import gzip
import io
import zlib

from mkcs_core.errors import InputError, TooLargeError


def gunzip(data: bytes, most_bytes: int) -> bytes:
    """Data that is not gzip comes back as it is."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        with gzip.open(io.BytesIO(data)) as file:
            unpacked = file.read(most_bytes + 1)
    except (EOFError, OSError, zlib.error) as error:
        raise InputError("The gzip file is damaged or cut short.") from error
    if len(unpacked) > most_bytes:
        raise TooLargeError(f"Unpacked, the file is larger than the limit of {most_bytes >> 20} MB.")
    return unpacked
