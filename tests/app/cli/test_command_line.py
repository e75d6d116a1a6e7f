import socket

import pytest

from mkcs_app.cli.commands import COMMANDS
from mkcs_app.cli.main import main


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(command, capsys):
    with pytest.raises(SystemExit) as leaving:
        main([command, "--help"])
    assert leaving.value.code == 0
    assert f"usage: mkcs {command}" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["solv"], "solv"),
        (["qubo"], "GRAPH"),
        (["qubo", "petersen", "-k", "0"], "k must be"),
        (["qubo", "petersen", "--c1", "much"], "c1 must be"),
        (["qubo", "petersen", "--form", "cubic"], "cubic"),
        (["--port", "70000"], "port"),
        (["--no-browser", "graph"], "do not go with"),
    ],
)
def test_bad_input_gives_one_line_and_status_2(mkcs, words, cause):
    status, out, err = mkcs(*words)
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert cause in err


def test_a_port_in_use_is_named(mkcs):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        status, _, err = mkcs("--port", port, "--no-browser")
    assert status == 2 and str(port) in err
