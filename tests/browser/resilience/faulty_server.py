"""`mkcs`, with faults on demand: those named in the file `faults` of its cache folder.

"jobs" makes every job throw in its worker, and "verdict" makes the server's own verdict throw.
The file `submitted` there gets a line for each job that is started.
"""

from dataclasses import replace

from mkcs_app.jobs.worker import Worker
from mkcs_app.parts import verdict
from mkcs_core.data_folder import cache_folder
from tests.app.jobs.job_functions import fail
from tests.browser.light_server import serve


def is_on(fault):
    switch = cache_folder() / "faults"
    return switch.exists() and fault in switch.read_text().split()


def exchange(worker, call, job, real=Worker._exchange):
    if job is None or job.owner == "server":
        return real(worker, call, job)
    with (cache_folder() / "submitted").open("a") as log:
        print(call.function.__name__, "ahead" if job.began_ahead else "shown", file=log)
    return real(worker, replace(call, function=fail, args=(), kwargs=()) if is_on("jobs") else call, job)


def small_map(*arguments, real=verdict._small_map):
    return fail() if is_on("verdict") else real(*arguments)


if __name__ == "__main__":
    Worker._exchange, verdict._small_map = exchange, small_map
    serve()
