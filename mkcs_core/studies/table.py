"""The table of studies."""

from mkcs_core.studies.embedding_study import EMBEDDING_STUDY
from mkcs_core.studies.gap_study import GAP_STUDY
from mkcs_core.studies.study import Study
from mkcs_core.studies.tts_study import TTS_STUDY

STUDIES: dict[str, Study] = {"gap": GAP_STUDY, "embedding": EMBEDDING_STUDY, "tts": TTS_STUDY}
