"""`python -m mkcs_app` is `mkcs`."""

import sys

from mkcs_app.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
