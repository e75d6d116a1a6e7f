"""From a file to a dimod sample set."""

import json
from pathlib import Path
from typing import Any

import dimod

from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.files.decoding import decode_text

_HOW = "Save one with json.dump(sampleset.to_serializable(), file)."
_PICKLE_MARK = b"\x80"


def read_sample_set(path: Path) -> dimod.SampleSet:
    try:
        with path.open("rb") as file:
            content = file.read(limits.MAX_SAMPLE_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path.name}: {error.strerror}.") from error
    return parse_sample_set(content)


def parse_sample_set(content: bytes) -> dimod.SampleSet:
    """Reads the JSON of `SampleSet.to_serializable`."""
    if len(content) > limits.MAX_SAMPLE_FILE_BYTES:
        raise TooLargeError(f"The file is larger than the limit of {limits.MAX_SAMPLE_FILE_BYTES >> 20} MB.")
    if content.startswith(_PICKLE_MARK):
        raise InputError(f"The file is a pickle, which is not opened because it can run code. {_HOW}")
    contents = _json_value(decode_text(content))
    kind = contents.get("type") if isinstance(contents, dict) else None
    if kind != "SampleSet":
        found = "a model, not its reads" if kind == "BinaryQuadraticModel" else "no dimod sample set"
        raise InputError(f"The file holds {found}. {_HOW}")
    try:
        return dimod.SampleSet.from_serializable(contents)
    except KeyError as error:
        raise InputError(f"The sample set is damaged: it has no {str(error)[:40]}.") from None
    except (ArithmeticError, AttributeError, IndexError, RecursionError, TypeError, ValueError) as error:
        raise InputError(f"The sample set is damaged: {str(error)[:120].rstrip('.')}.") from None


def _json_value(text: str) -> Any:
    if not text.strip():
        raise InputError("The file is empty.")
    try:
        return json.loads(text.rstrip("\x1a\0"), strict=False)
    except json.JSONDecodeError as error:
        raise InputError(f"The file is not JSON (line {error.lineno}: {error.msg}). {_HOW}") from None
    except (ValueError, RecursionError):
        raise InputError("The file holds numbers or nesting too large to read.") from None
