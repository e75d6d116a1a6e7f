"""From the bytes of a file to text."""

import codecs
import re
from collections.abc import Callable

from mkcs_core.errors import InputError

# UTF-32 comes first, as its little-endian mark starts with that of UTF-16.
_WIDE_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_XML_DECLARATION = re.compile(rb"\s*<\?xml[^>]{0,80}encoding=[\"']([\w-]{1,20})")


def _decode_latin1(data: bytes) -> str:
    return data.decode("latin-1")


def decode_text(
    data: bytes, decode_legacy: Callable[[bytes], str] = _decode_latin1, *, lossy: bool = False
) -> str:
    """The text in UTF-8, UTF-16, UTF-32 or the encoding that XML declares, or else by `decode_legacy`.

    `lossy` suits files in which only digits and plain letters matter: it drops padding and replaces
    damaged characters, where names would have to be refused.
    """
    if lossy and not data.startswith(tuple(_WIDE_MARKS)):
        data = data.replace(b"\0", b"").replace(codecs.BOM_UTF8, b"").rstrip(b"\x1a")
    if wide := _wide_encoding(data):
        try:
            return data.decode(wide, "replace" if lossy else "strict")
        except UnicodeError as error:
            raise InputError(f"The file starts as {wide.upper()} text but does not go on so.") from error
    data = data.removeprefix(codecs.BOM_UTF8)
    encodings = ["utf-8"]
    # A declaration that can be read byte by byte is not in UTF-16, whatever it says.
    if (declared := _XML_DECLARATION.match(data)) and b"16" not in declared[1]:
        encodings.append(declared[1].decode())
    for encoding in encodings:
        try:
            return data.decode(encoding)
        except (UnicodeError, LookupError):
            continue
    return decode_legacy(data)


def _wide_encoding(data: bytes) -> str | None:
    """The kind of UTF-16 or UTF-32, if the data is in one."""
    if data.startswith(codecs.BOM_UTF8):
        return None
    for mark, encoding in _WIDE_MARKS.items():
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: every other byte of its digits, commas and line ends is zero.
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > max(4 * min(even, odd), min(len(data), 4000) // 20) and len(data) % 2 == 0:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
