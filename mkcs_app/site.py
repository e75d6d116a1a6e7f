"""Where the site's files are, and what the server was started with."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

# A wheel carries app.py, pages and assets inside the package; a checkout has them beside it.
SITE = _PACKAGE / "_site" if (_PACKAGE / "_site").is_dir() else _PACKAGE.parent
ASSETS = SITE / "assets"

ALLOW_QPU_VARIABLE = "MKCS_ALLOW_QPU"


def qpu_allowed() -> bool:
    return os.environ.get(ALLOW_QPU_VARIABLE) == "1"
