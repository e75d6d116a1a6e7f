import pytest

from mkcs_core.threads import single_threaded_blas


@pytest.fixture(autouse=True)
def _no_spinning_threads():
    """The dense checks run a hundred times slower if BLAS threads must share their cores."""
    with single_threaded_blas():
        yield
