"""The limit on a file's size."""

from mkcs_core import limits
from mkcs_core.errors import TooLargeError


def check_file_size(size: int, what: str = "file") -> None:
    if size > limits.MAX_FILE_BYTES:
        raise TooLargeError(f"The {what} is larger than the limit of {limits.MAX_FILE_BYTES // 2**20} MB.")
