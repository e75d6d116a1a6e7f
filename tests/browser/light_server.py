"""`mkcs` for a test's own server. Its workers load only what their jobs need, which saves some seconds."""

import sys

from mkcs_app.cli.main import main
from mkcs_app.jobs import shared
from mkcs_app.jobs.pool import Pool


def serve():
    shared.Pool = lambda warm_up, **options: Pool(**options)
    shared._compile_kernels = lambda pool: None
    sys.exit(main())


if __name__ == "__main__":
    serve()
