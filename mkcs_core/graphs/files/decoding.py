"""From the bytes of a file to text with plain line ends."""

import codecs
import re
import string
import unicodedata
import zlib

from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.graphs.files.draft import Draft, at, counted, quote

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
    "cp949": "Korean",  # before Chinese, as which all Hangul would pass too
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
}
_SCRIPTS = {
    "cp1251": {"CYRILLIC"},
    "cp1253": {"GREEK"},
    "cp949": {"HANGUL"},
    "gbk": {"CJK"},
    "cp950": {"CJK"},
    "cp932": {"CJK", "HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA"},
}
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_LOOK_ALIKES = {
    **dict.fromkeys(map(ord, "\xa0\u2007\u202f\u3000"), " "),
    **dict.fromkeys(map(ord, "\ufeff\u200b"), ""),
    **{ord(plain) + 0xFEE0: plain for plain in string.ascii_letters + string.digits},  # full width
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
    for encoding in ("utf-8", *(name.decode() for name in (declared.groups() if declared else ()))):
        try:
            if "16" not in encoding:
                return data.decode(encoding)
        except (UnicodeError, LookupError):
            continue
    mixed = data.decode(errors="surrogateescape")
    strays = len(_STRAY_BYTE.findall(mixed))
    if len(re.findall("[\xa0-\u017f]", mixed)) > 2 * strays and b"\0" not in data:
        draft.note(f"The text is UTF-8 but for {counted(strays, 'byte')}, read as Western letters.")
        return _STRAY_BYTE.sub(lambda found: bytes([ord(found[0]) & 0xFF]).decode("cp1252", "replace"), mixed)
    return _decode_code_page(data, draft)


def plain_lines(text: str) -> str:
    """The text with \\n as its only line end, and without what terminals, padding and Markdown add."""
    text = re.sub("\r{1,2}\n|[\r\x0b\x0c\x85\u2028\u2029]", "\n", text.rstrip("\x1a\x00"))
    text = re.sub(
        r"\x1b\[[\d;]{0,20}m|(?<=\w)\x00+(?=[\s,;\"])|^```\w*$", "", plain_characters(text), flags=re.M
    )
    if found := re.search("[\x00-\x08\x0e-\x1f]", text):
        raise at(text.count("\n", 0, found.start()) + 1, "this is binary data, not text.")
    return text


def plain_characters(text: str) -> str:
    return text if text.isascii() else text.translate(_LOOK_ALIKES)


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
    found = re.findall(rb"(?:[\x80-\xff][@-~]?|[A-Za-z])++", data)
    words = [word[:100] for word in dict.fromkeys(found) if not word.isascii()][:300]
    options = {}
    for encoding, name in _CODE_PAGES.items():
        try:
            data.decode(encoding)
        except UnicodeError:
            continue
        options[encoding] = f"{name}, as in {quote(words[0].decode(encoding, 'replace'))}"
    likeliest = max(options, key=lambda encoding: sum(_is_plausible(word, encoding) for word in words))
    return data.decode(draft.choose("encoding", "Which code page is the file in?", options, likeliest))


def _is_plausible(word: bytes, encoding: str) -> bool:
    """Whether the word could belong to a language of that code page."""
    text = re.sub("[–—‘’“”€°]", " ", word.decode(encoding, "replace"))
    scripts = {unicodedata.name(letter, "?").split()[0] for letter in text if letter != " "}
    if text != text.lower() and not (text.istitle() or text.isupper()):
        return False
    if encoding not in _SCRIPTS:
        return scripts <= {"LATIN"} and not re.search(r"[^ -~]{3}|^[^ -~]{2}$", text)
    # The everyday characters of two code pages are those of an older, smaller standard.
    everyday = {"gbk": "gb2312", "cp949": "euc_kr"}.get(encoding, encoding)
    return scripts <= _SCRIPTS[encoding] and len(text.encode(everyday, "ignore")) == len(word)
