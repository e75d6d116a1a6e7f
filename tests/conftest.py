import json
import os
from pathlib import Path

import pytest
from hypothesis import settings

from mkcs_app.cli.main import main

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session", autouse=True)
def own_cache_folder(tmp_path_factory):
    """No test reads or writes the user's results."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MKCS_CACHE_FOLDER", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session", autouse=True)
def no_dwave_account(tmp_path_factory):
    """No test or child of one finds the user's token, or an address for D-Wave or its list of regions."""
    config = tmp_path_factory.mktemp("ocean") / "dwave.conf"
    config.write_text("[defaults]\n")
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("DWAVE_")]:
            patch.delenv(name)
        patch.setenv("DWAVE_CONFIG_FILE", str(config))
        for name in ("DWAVE_API_ENDPOINT", "DWAVE_METADATA_API_ENDPOINT", "DWAVE_LEAP_API_ENDPOINT"):
            patch.setenv(name, "nowhere:/")
        yield


@pytest.fixture(scope="session")
def reference_data():
    """The folder with other people's graph files and D-Wave's schedules."""
    folder = os.environ.get("MKCS_REFERENCE_DATA")
    if not folder:
        pytest.skip("MKCS_REFERENCE_DATA does not name a folder with graphs/ and schedules/")
    return Path(folder)


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """Keeps tests away from the user's own paid reads."""
    monkeypatch.setenv("MKCS_DATA_FOLDER", str(tmp_path / "data"))
    return tmp_path / "data"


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


@pytest.fixture
def solver_service(tmp_path, monkeypatch):
    """A mock of D-Wave's service, as the only host for Ocean's client, here and in child processes."""
    from tests.solver_service import FORBID_OTHER_HOSTS, SolverService, forbid_other_hosts

    other_hosts = forbid_other_hosts(monkeypatch)
    (tmp_path / "sitecustomize.py").write_text(FORBID_OTHER_HOSTS)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    with SolverService(tmp_path) as service:
        service.use(monkeypatch)
        yield service
        service.shutdown()
    assert not other_hosts and not service.strays
