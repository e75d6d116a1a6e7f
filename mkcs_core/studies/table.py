"""The table of studies."""

from mkcs_core.studies.experiments.embedding_study import EMBEDDING_STUDY
from mkcs_core.studies.experiments.gap_study import GAP_STUDY
from mkcs_core.studies.experiments.tts_study import TTS_STUDY
from mkcs_core.studies.study import Study

STUDIES: dict[str, Study] = {"gap": GAP_STUDY, "embedding": EMBEDDING_STUDY, "tts": TTS_STUDY}
