"""Text that is not Unicode: find the code page in which its names make sense."""

import re
import unicodedata

from mkcs_core.errors import InputError
from mkcs_core.graphs.files.draft import Draft, at, quote
from mkcs_core.wording import counted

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


def decode_legacy(data: bytes, draft: Draft) -> str:
    """The text of bytes that are not valid UTF-8, with a note or a question about what was assumed."""
    mixed = data.decode(errors="surrogateescape")
    strays = len(_STRAY_BYTE.findall(mixed))
    if (
        len(re.findall("[\xa0-\u017f]", mixed)) > 2 * strays
        and b"\0" not in data
        and "encoding" not in draft.answers
    ):
        draft.note(f"The text is UTF-8 but for {counted(strays, 'byte')}, read as Western letters.")
        return _STRAY_BYTE.sub(lambda found: bytes([ord(found[0]) & 0xFF]).decode("cp1252", "replace"), mixed)
    return _decode_code_page(data, draft)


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
    if (answer := draft.answers.get("encoding", likeliest)) not in options:
        return decode_as_answered(data, draft)
    return data.decode(draft.ask("encoding", "Which code page is the file in?", options, answer))


def decode_as_answered(data: bytes, draft: Draft) -> str:
    encoding = draft.answers["encoding"]
    draft.heeded.add("encoding")
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise at(data.count(b"\n", 0, error.start) + 1, f"this is not {quote(encoding)} text.") from error
    except (LookupError, ValueError) as error:
        raise InputError(f"There is no encoding {quote(encoding)}; try {', '.join(_CODE_PAGES)}.") from error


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
