"""A short value that people type in place or keep in a file, as JSON or as Python prints it."""

import ast
import json
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from mkcs_core import limits
from mkcs_core.checks import shown
from mkcs_core.errors import InputError
from mkcs_core.files.decoding import decode_text
from mkcs_core.files.size import check_file_size

_REMARK = re.compile(r"^[ \t]*(#|//|```|import |from ).*", re.M)
_VARIABLE = re.compile(r"\A[A-Za-z_]\w*\s*=\s*(?=[\[({]|[\w.]+\()")
_NUMPY_CALL = re.compile(r"\b((np|numpy)\.\w+|array)\(")
_STRAIGHT_QUOTES = str.maketrans("“”‘’\xa0", "\"\"'' ")
_LONGEST_LITERAL = 1_000_000  # Python's parser needs hundreds of bytes for each character


def is_path(text: str) -> bool:
    """Whether there is such a file. A pipe counts as one."""
    try:
        return bool(text) and Path(text).exists()
    except OSError:  # too long for a path
        return False


def text_of_file(path: str, what: str) -> str | None:
    """The file's text, or None if there is no such file."""
    if not is_path(path):
        return None
    try:
        with Path(path).open("rb") as file:
            data = file.read(limits.MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"The {what} {shown(path)} cannot be read: {error.strerror}.") from error
    check_file_size(len(data), what)
    return re.sub(r"\r*\n|[\r\x85\u2028]", "\n", decode_text(data).strip("\ufeff\x1a\0"))


def bracketed_value(text: str, what: str) -> Any:
    """The list or dictionary in the text, or None if it does not start as one. Nothing is evaluated."""
    text = _VARIABLE.sub("", _REMARK.sub("", text).strip()).rstrip(";")
    with suppress(ValueError, RecursionError):
        if isinstance(value := json.loads(text), list | dict):
            return value
    code = _NUMPY_CALL.sub("(", text)
    if not code.startswith(("[", "(", "{")):
        return None
    if len(code) <= _LONGEST_LITERAL:
        for spelling in (code, code.translate(_STRAIGHT_QUOTES)):
            with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
                return ast.literal_eval(spelling)
    raise InputError(f"The {what} {shown(code)} is neither JSON nor Python with plain numbers.")
