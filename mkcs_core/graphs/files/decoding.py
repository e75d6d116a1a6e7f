"""From the bytes of a file to text with plain line ends."""

import codecs
import re
import zlib

from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.graphs.files.draft import Draft, at, quote

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = {
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "mac_roman": "Macintosh",
    "cp850": "DOS",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_REFUSED = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file; save it as .xlsx or CSV",
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x93NUMPY": "a NumPy array; save it with numpy.savetxt",
    b"\x80\x04\x95": "a Python pickle; save the graph as GraphML",
    b"\x80\x05\x95": "a Python pickle; save the graph as GraphML",
    b"{\\rtf": "rich text; save it as plain text",
}


def check_file_size(size: int) -> None:
    if size > limits.MAX_FILE_BYTES:
        raise TooLargeError(f"The file is larger than the limit of {limits.MAX_FILE_BYTES // 2**20} MB.")


def unpack(data: bytes) -> bytes:
    """Undo gzip, within the size limit."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    stream = zlib.decompressobj(wbits=31)
    try:
        unpacked = stream.decompress(data, limits.MAX_FILE_BYTES + 1)
    except zlib.error as error:
        raise InputError("The gzip file is damaged.") from error
    check_file_size(len(unpacked))
    if not stream.eof or stream.unused_data.strip(b"\0"):
        raise InputError("The gzip file is cut short or has several parts; unpack it first.")
    return unpacked


def decode(data: bytes, draft: Draft) -> str:
    for start, kind in _REFUSED.items():
        if data.startswith(start):
            raise InputError(f"This is not a graph file but {kind}.")
    if encoding := _marked_encoding(data):
        try:
            return data.decode(encoding)
        except UnicodeError as error:
            if encoding != "utf-8-sig":
                raise InputError(
                    f"The file starts as {encoding.upper()} text but does not go on so."
                ) from error
            data = data.removeprefix(codecs.BOM_UTF8)
    declared = re.match(rb"\s*<\?xml[^>]{0,80}encoding=[\"']([\w-]{1,20})", data)
    for encoding in ("utf-8", declared[1].decode() if declared else "ascii"):
        try:
            if "16" not in encoding:
                return data.decode(encoding)
        except (UnicodeError, LookupError):
            continue
    return _decode_code_page(data, draft)


def plain_lines(text: str) -> str:
    """The text with \\n as its only line end, and plain spaces."""
    text = re.sub("\r*\n|[\r\x0b\x0c\x85\u2028\u2029]", "\n", text.rstrip("\x1a\x00"))
    if found := re.search("[\x00-\x08\x0e-\x1f]", text):
        raise at(text.count("\n", 0, found.start()) + 1, "this is binary data, not text.")
    return re.sub("[\xa0\u2007\u202f\u3000]", " ", re.sub("[\ufeff\u200b]", "", text))


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: every other byte of its digits, commas and line ends is zero.
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > max(4 * min(even, odd), min(len(data), 4000) // 20) and len(data) % 2 == 0:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_code_page(data: bytes, draft: Draft) -> str:
    """Nothing in such a file says which code page it is in, so show a word of it in each."""
    if b"\0" in data.rstrip(b"\0"):
        raise InputError("This is binary data, not a graph file in a known format.")
    words = dict.fromkeys(word for word in re.split(rb"[\s,;\"<>]+", data) if not word.isascii())
    sample = b" ".join(list(words)[:300])[:5000]
    options = {}
    for encoding, name in _CODE_PAGES.items():
        try:
            data.decode(encoding)
        except UnicodeError:
            continue
        options[encoding] = f"{name}, as in {quote(next(iter(words)).decode(encoding, 'replace'))}"
    likeliest = max(options, key=lambda encoding: _plausibility(sample.decode(encoding, "replace"), encoding))
    return data.decode(draft.choose("encoding", "Which code page is the file in?", options, likeliest))


def _plausibility(text: str, encoding: str) -> float:
    """The share of the non-ASCII characters that stand where that code page's languages would put them."""
    latin = "[À-ÖØ-öø-ž]"
    usual = {
        "cp1251": r"(?<![A-Za-z])(?:[А-ЯЁ]?[а-яёіїє]+|[А-ЯЁ]+)(?![^\W\d_])",
        "cp1253": r"(?<![A-Za-z])[Ά-Ϋ]?[ά-ώ]+(?![^\W\d_])",
        "cp932": "[ぁ-ヿ一-鿿]+",
        "cp949": "[가-힣]+",
        "gbk": "[一-鿿]+",
        "cp950": "[一-鿿]+",
    }.get(encoding, rf"(?<!{latin})(?:{latin}?[ß-öø-ž]|(?<![a-z]){latin})(?!{latin})|[–—‘’“”€°]")
    # The everyday characters of these code pages are those of an older, smaller standard.
    everyday = {"gbk": "gb2312", "cp949": "euc_kr"}.get(encoding, encoding)
    found = "".join(re.findall(rf"(?<![^\W\d_A-Za-z])(?:{usual})", text))
    good = sum(len(character.encode(everyday, "ignore")) in (1, 2) for character in found)
    # Hangul is also valid Chinese, but seldom the other way round.
    return good / max(1, sum(not character.isascii() for character in text)) + 0.01 * (
        encoding == "cp949" and good > 3
    )
