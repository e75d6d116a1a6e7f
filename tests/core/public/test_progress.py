"""Progress bars appear on long calls that somebody watches, and nowhere else."""

import io
import sys
import threading
import time

import pytest

import mkcs_core as m
from mkcs_core import progress_bar
from mkcs_core.progress import silent
from mkcs_core.progress_bar import reporting


class Terminal(io.StringIO):
    def isatty(self):
        return True


def open_terminal(monkeypatch, delay=0):
    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(progress_bar, "_DELAY_SECONDS", delay)
    return sys.stderr


def has_bar(progress=True):
    with reporting(progress, "Work") as report:
        return report is not silent


def test_a_long_call_draws_a_bar_and_clears_it(monkeypatch):
    terminal, deadline = open_terminal(monkeypatch), time.monotonic() + 60
    with reporting(True, "Work") as report:
        report(0.4, "under way")
        while "under way" not in terminal.getvalue() and time.monotonic() < deadline:
            time.sleep(0.01)
        assert not has_bar()
    assert "Work  40%" in terminal.getvalue() and terminal.getvalue().endswith(" \r")


def test_a_quick_call_draws_nothing(monkeypatch):
    terminal = open_terminal(monkeypatch, delay=600)
    m.solve("petersen", 2)
    assert has_bar() and not terminal.getvalue()


def test_bars_can_be_turned_off_and_stay_out_of_threads_and_logs(monkeypatch):
    open_terminal(monkeypatch, delay=600)
    seen = []
    thread = threading.Thread(target=lambda: seen.append(has_bar()))
    thread.start()
    thread.join()
    assert seen == [False] and not has_bar(False)
    monkeypatch.setenv("MKCS_PROGRESS", "0")
    assert not has_bar()
    monkeypatch.delenv("MKCS_PROGRESS")
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    assert not has_bar()


def test_commands_draw_no_bar(mkcs_json, monkeypatch):
    open_terminal(monkeypatch)
    monkeypatch.setattr(progress_bar, "_Bar", lambda title: pytest.fail(title))
    assert mkcs_json("formulations", "cycle:30")["formulations"]


def test_a_function_of_ones_own_gets_the_reports():
    messages = []
    m.sample(m.Problem("path:2"), reads=5, progress=lambda share, text, partial=None: messages.append(text))
    assert "0 of 5 reads" in messages
