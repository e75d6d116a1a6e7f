"""Opening an Excel workbook that may be damaged, far too large, or another kind of archive."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from mkcs_core import limits
from mkcs_core.errors import InputError, MkcsError, TooLargeError

OLD_OFFICE_SIGNATURE = b"\xd0\xcf\x11\xe0"  # of .xls files, and of any workbook with a password


def is_zip(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


@contextmanager
def open_worksheets(data: bytes, subject: str) -> Iterator[list[Any]]:
    """The sheets of an .xlsx workbook that should hold a `subject`, such as "graph".

    openpyxl parses a sheet only as its rows are read, so read them inside the `with` block, where
    any fault becomes an `InputError`.
    """
    import openpyxl  # slow to import, and most files do not need it

    members: list[str] | None = None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.namelist()
            if sum(member.file_size for member in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
                raise TooLargeError(
                    f"The spreadsheet unpacks to more than {limits.MAX_UNPACKED_BYTES // 2**20} MB."
                )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, charts and extensions that play no part here
            sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
            for sheet in sheets:
                sheet.reset_dimensions()  # the stated size is often wrong
            yield sheets
    except (MkcsError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its XML and zip readers raise
        raise InputError(_why_unreadable(members, subject)) from error


def _why_unreadable(members: list[str] | None, subject: str) -> str:
    if members is not None:
        if "content.xml" in members:
            return "This is an OpenDocument file; save it as .xlsx or CSV."
        if not any(name.startswith("xl/") for name in members):
            return (
                f"This is a zip archive but not an .xlsx workbook; unpack it and choose the {subject}'s file."
            )
    return "The spreadsheet is damaged, or is not an .xlsx workbook."
