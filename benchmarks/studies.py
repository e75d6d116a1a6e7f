"""Each quick preset on one core and on all cores, against its own estimate.

Run from the project's root: python -m benchmarks.studies [gap] [embedding] [tts]
"""

import subprocess
import sys
import time

from mkcs_core.cores import core_count
from mkcs_core.studies.plan import estimate_seconds, tasks_of
from mkcs_core.studies.presets import study_grid
from mkcs_core.studies.table import STUDIES


def seconds_to_run(study: str, workers: int) -> float:
    """In a new process, start-up included, so that no run profits from the caches of another."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "mkcs_app", "study", study, "--workers", str(workers)]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    cores = core_count()
    for study in sys.argv[1:] or STUDIES:
        one, many = seconds_to_run(study, 1), seconds_to_run(study, cores)
        estimate = estimate_seconds(tasks_of(study_grid(study)), cores)
        print(
            f"{study}: {one:.0f} s with one worker, {many:.0f} s with {cores} ({one / many:.1f}× as fast), "
            f"{many / estimate:.1f}× the estimate"
        )


if __name__ == "__main__":
    main()
