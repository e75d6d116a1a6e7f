"""The claims that belong to each study."""

from mkcs_core.studies.claims.claim import Claim
from mkcs_core.studies.claims.embedding_claims import embedding_claims
from mkcs_core.studies.claims.gap_claims import gap_claims
from mkcs_core.studies.claims.tts_claims import tts_claims
from mkcs_core.studies.results import StudyResults

_CLAIMS = {"gap": gap_claims, "embedding": embedding_claims, "tts": tts_claims}


def paper_claims(results: StudyResults) -> list[Claim]:
    """The paper's claims about this study, the main one first, each judged on these results."""
    return _CLAIMS[results.grid.study](results)
