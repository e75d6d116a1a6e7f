"""Work for the pool's tests. Workers import it, so it cannot live in a test module."""

import os
import re
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

from mkcs_core.errors import InputError


def square(number):
    print("libraries print")
    return number * number, os.getpid()


def wait_for_file(path, progress):
    progress(0.5, "waiting", os.getpid())
    while not Path(path).exists():
        time.sleep(0.02)
    return "released"


def hold_the_interpreter_lock(progress):
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(120)"])
    progress(None, "stuck", (os.getpid(), child.pid))
    re.match(r"(a+)+b", "a" * 34)


def die():
    os._exit(1)


def refuse():
    raise InputError("k is wrong.")


def fail():
    raise KeyError("secret")


def hoard(size, progress):
    held = b"x" * size
    progress(None, "holding", True)
    time.sleep(120)
    return len(held)


def spin(name):
    while True:
        pass


def burn(cpu_seconds):
    end = time.process_time() + cpu_seconds
    while time.process_time() < end:
        pass


def run_out_of_time():
    return [SimpleNamespace(cut_short=False), SimpleNamespace(cut_short=True)]
