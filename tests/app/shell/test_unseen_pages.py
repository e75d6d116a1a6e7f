"""Pages run without a browser, as they are for the next steps of a tour."""

import subprocess
import sys
from pathlib import Path

# In a process of its own, which leaves Streamlit's stand-in for a session untouched here.
SCRIPT = """
from mkcs_app.page_table import PAGES
from mkcs_app.frame.rehearsal import run_unseen
from mkcs_app.shell.viewer import ViewerJobs

class NoJobs(ViewerJobs):
    def request(self, call, **options):
        print(call.function.__name__)

for page in PAGES:
    run_unseen(page, {"graph": "path:4"}, NoJobs(None, "ann", ahead=True))
print("done")
"""


def test_every_page_runs_unseen_and_asks_for_its_jobs():
    root = Path(__file__).parents[3]
    result = subprocess.run([sys.executable, "-c", SCRIPT], cwd=root, capture_output=True, text=True)
    assert "Traceback" not in result.stderr, result.stderr
    assert {"solve", "place", "family_cards", "done"} <= set(result.stdout.split())
