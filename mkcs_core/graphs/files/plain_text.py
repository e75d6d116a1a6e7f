"""From the bytes of a graph file to text with plain line ends."""

import codecs
import re
import string

from mkcs_core.errors import InputError
from mkcs_core.files.decoding import decode_text
from mkcs_core.files.workbook import OLD_OFFICE_SIGNATURE
from mkcs_core.graphs.files.code_pages import decode_as_answered, decode_legacy
from mkcs_core.graphs.files.draft import Draft, at

_LOOK_ALIKES = {
    **dict.fromkeys(map(ord, "\xa0\u2007\u202f\u3000"), " "),
    **dict.fromkeys(map(ord, "\ufeff\u200b"), ""),
    **{ord(plain) + 0xFEE0: plain for plain in string.ascii_letters + string.digits},  # full width
}
_REFUSED = {
    OLD_OFFICE_SIGNATURE: "an old or password-protected Office file; save it as .xlsx or CSV",
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x93NUMPY": "a NumPy array; save it with numpy.savetxt",
    b"\x80\x04\x95": "a Python pickle; save the graph as GraphML",
    b"\x80\x05\x95": "a Python pickle; save the graph as GraphML",
    b"{\\rtf": "rich text; save it as plain text",
}
_OTHER_FORMATS = {
    r"LEDA\.GRAPH\s": "LEDA's format",
    r"dl[\s,]+(n[rcm]?|format) *=": "UCINET's DL format",
    r"\*(node|tie) data\s": "Netdraw's VNA format",
    r"\(tlp ": "Tulip's format",
    r"IGRAPH (\w+ )?[UD][N-][W-][BT-] ": "igraph's summary of a graph",
    r"graph( [\d.]+){3}\nnode ": "a drawing in Graphviz's plain format",
    r"!Graph \d+\.\n|n=\d+ \$=\d|;n\d+g": "input for dreadnaut",
    r"<table[\s>]": "an HTML table",
    r"\\(begin|documentclass)[\[{]": "LaTeX",
}


def decode_graph_text(data: bytes, draft: Draft) -> str:
    for start, kind in _REFUSED.items():
        if data.startswith(start):
            raise InputError(f"This is not a graph file but {kind}.")
    text = decode_text(data, lambda legacy: decode_legacy(legacy, draft))
    if "encoding" in draft.answers.keys() - draft.heeded:
        return decode_as_answered(data.removeprefix(codecs.BOM_UTF8), draft)
    return text


def refuse_other_formats(text: str) -> None:
    """These would otherwise pass for tables."""
    for start, kind in _OTHER_FORMATS.items():
        if found := re.match(rf"(?:\s|#.*)*+({start})", text[:5000], re.I):
            line = text.count("\n", 0, found.start(1)) + 1
            raise at(line, f"this is {kind}, which is not read; save the graph as GraphML.")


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
