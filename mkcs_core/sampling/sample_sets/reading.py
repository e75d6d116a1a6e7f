"""From a file to a dimod sample set."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import dimod

from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.files.compression import gunzip
from mkcs_core.files.decoding import decode_text
from mkcs_core.files.json_text import json_value
from mkcs_core.files.workbook import is_zip
from mkcs_core.sampling.sample_sets.table import sample_set_of_table

_HOW = "Save one with json.dump(sampleset.to_serializable(), file)."
_PICKLE_MARK = b"\x80"
_JSON_START = re.compile(r'\s*"?\s*[{[]|\s*"\\"')
_DEEPEST_WRAPPING = 6


def read_sample_set(path: Path) -> dimod.SampleSet:
    try:
        with path.open("rb") as file:
            content = file.read(limits.MAX_SAMPLE_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path.name}: {error.strerror}.") from error
    return parse_sample_set(content)


def parse_sample_set(content: bytes) -> dimod.SampleSet:
    """Reads the JSON of `SampleSet.to_serializable`, or a CSV table. Either may be in gzip."""
    if len(content) > limits.MAX_SAMPLE_FILE_BYTES:
        raise TooLargeError(f"The file is larger than the limit of {limits.MAX_SAMPLE_FILE_BYTES >> 20} MB.")
    content = gunzip(content, limits.MAX_SAMPLE_FILE_BYTES)
    if is_zip(content):
        raise InputError("The file is a zip archive or a workbook. Unpack it, or save the reads as CSV.")
    if content.startswith(_PICKLE_MARK):
        raise InputError(f"The file is a pickle, which is not opened because it can run code. {_HOW}")
    text = decode_text(content).lstrip("\ufeff").rstrip("\x1a\0")
    if not text.strip():
        raise InputError("The file is empty.")
    if not _JSON_START.match(text):
        return sample_set_of_table(text)
    whole = json_value(text, "The file", _HOW)
    found = list(_dimod_objects(whole))
    sample_sets = [each for each in found if each["type"] == "SampleSet"]
    if not sample_sets:
        raise InputError(
            f"The file holds {'a model, not its reads' if found else 'no dimod sample set'}. {_HOW}"
        )
    if len(sample_sets) > 1:
        raise InputError(f"The file holds {len(sample_sets):,} sample sets. Save each in a file of its own.")
    try:
        samples = dimod.SampleSet.from_serializable(sample_sets[0])
    except KeyError as error:
        raise InputError(f"The sample set is damaged: it has no {str(error)[:40]}.") from None
    except (ArithmeticError, AttributeError, IndexError, RecursionError, TypeError, ValueError) as error:
        raise InputError(f"The sample set is damaged: {str(error)[:120].rstrip('.')}.") from None
    if isinstance(whole, dict) and "num_reads" in whole:
        samples.info.setdefault("num_reads", whole["num_reads"])
    return samples


def _dimod_objects(value: Any, depth: int = _DEEPEST_WRAPPING) -> Iterator[dict[str, Any]]:
    """Scripts save a sample set beside their own settings, in a list, or as JSON text within JSON."""
    if isinstance(value, dict) and value.get("type") in ("SampleSet", "BinaryQuadraticModel"):
        yield value
    elif depth and isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from _dimod_objects(part, depth - 1)
    elif depth and isinstance(value, str) and "SampleSet" in value:
        with suppress(InputError):
            yield from _dimod_objects(json_value(value, "The file", _HOW), depth - 1)
