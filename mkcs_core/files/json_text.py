"""JSON that people bring, with its faults in plain words."""

import json
from typing import Any

from mkcs_core.errors import InputError


def json_value(content: str | bytes, subject: str, advice: str) -> Any:
    """Messages start with `subject`, such as "The file". `advice` follows if it is not JSON at all."""
    try:
        return json.loads(content, strict=False)  # finds UTF-8, UTF-16 and byte-order marks by itself
    except json.JSONDecodeError as error:
        raise InputError(f"{subject} is not JSON (line {error.lineno}: {error.msg}). {advice}") from None
    except UnicodeDecodeError:
        raise InputError(f"{subject} is neither UTF-8 nor UTF-16 text. Save it as UTF-8.") from None
    except (ValueError, RecursionError):
        raise InputError(f"{subject} holds numbers or nesting too large to read.") from None
