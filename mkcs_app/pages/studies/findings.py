"""The page's words about a study: its heading, the paper's claims, and the table of tests."""

from collections import Counter
from dataclasses import asdict
from typing import Any

from markupsafe import Markup

from mkcs_core.memory import remembered
from mkcs_core.studies.claims.claim import PAST_THE_PAPER, VERDICTS, Claim
from mkcs_core.studies.claims.hypotheses import gap_tests
from mkcs_core.studies.claims.table import paper_claims
from mkcs_core.studies.results import StudyResults
from mkcs_core.wording import counted

QUESTIONS = {
    "gap": "Does the paper’s minimum-gap study reproduce?",
    "embedding": "Does the paper’s embedding study reproduce?",
    "tts": "Does the paper’s time-to-solution study reproduce?",
}
# The verb for one claim, and for several.
_PHRASES = {
    "holds": ("holds", "hold"),
    "partly": ("partly holds", "partly hold"),
    "differs": ("does not hold", "do not hold"),
    "incomparable": ("needs a real QPU", "need a real QPU"),
    "untested": ("is not tested here", "are not tested here"),
}
_SUBJECTS = {
    "gap": "the minimum gap of the N-QUBO and the L-QUBO on small random graphs",
    "embedding": "the qubits that an embedding of each QUBO takes, as random graphs grow",
    "tts": "the time to solution of each QUBO, as random graphs grow",
}


@remembered
def _claims(results: StudyResults) -> list[Claim]:
    return paper_claims(results)


def answer(results: StudyResults) -> str:
    """Our finding on the paper's main claim, and the verdicts on all of them."""
    claims, subject = _claims(results), f"This study measures {_SUBJECTS[results.grid.study]}."
    if not results.tasks_done:
        return f"{subject} Nothing has been computed yet."
    claims = [claim for claim in claims if claim.source != PAST_THE_PAPER]
    counts = Counter(claim.verdict for claim in claims)
    parts = [f"{counts[name]} {verbs[counts[name] > 1]}" for name, verbs in _PHRASES.items() if counts[name]]
    listed = " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
    finding = subject if claims[0].verdict == "untested" else claims[0].ours
    return Markup("{} Of the paper’s {}, <b>{}</b>.").format(finding, counted(len(claims), "claim"), listed)


def claims_data(results: StudyResults) -> dict[str, Any]:
    """For assets/widgets/studies/claims.js. Claims that were put to the test come first."""
    claims = sorted(_claims(results), key=lambda claim: claim.verdict == "untested")
    return {"claims": [asdict(claim) | {"word": VERDICTS[claim.verdict]} for claim in claims]}


@remembered
def tests_data(results: StudyResults) -> dict[str, Any]:
    """For assets/widgets/studies/tests.js."""
    tests = [asdict(test) | {"agrees": test.agrees} for test in gap_tests(results)]
    return {"tests": tests, "exact": results.grid.exact}
