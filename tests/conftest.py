import json
import os
from pathlib import Path

import pytest
from hypothesis import settings

from mkcs_app.cli.main import main

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def reference_data():
    """The folder with other people's graph files and D-Wave's schedules."""
    folder = os.environ.get("MKCS_REFERENCE_DATA")
    if not folder:
        pytest.skip("MKCS_REFERENCE_DATA does not name a folder with graphs/ and schedules/")
    return Path(folder)


@pytest.fixture
def mkcs(capsys):
    """Run the command line; gives (exit status, standard output, standard error)."""

    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def mkcs_json(mkcs):
    """Run a command with --json; gives its object."""

    def run(*words):
        status, out, err = mkcs(*words, "--json")
        assert status == 0, err
        return json.loads(out)

    return run
