"""The settings of the Sampling page."""

import re

from mkcs_app.shell.settings.annealer import ANNEAL_TIME, TEMPERATURE
from mkcs_app.shell.settings.placement import PLACEMENT_SETTINGS
from mkcs_app.shell.settings.setting import Setting, choice, integer, number
from mkcs_core import limits
from mkcs_core.errors import InputError
from mkcs_core.sampling.samplers import DEFAULT_READS, SAMPLERS

FILE_NAME = re.compile(r"\w[\w.-]{0,120}")


def _pick(text: str) -> str:
    if not re.fullmatch(r"(broken|infeasible|\d{1,3}\.[012]\.\d{1,3})?", text, re.ASCII):
        raise InputError(f"sample_pick must be broken, infeasible or look like 2.1.0, not {text[:40]!r}.")
    return text


def _file_name(text: str) -> str:
    if text and not FILE_NAME.fullmatch(text):
        raise InputError(f"sample_file must name a file that was opened here, not {text[:40]!r}.")
    return text


SAMPLER = choice("sampler", {name: sampler.title for name, sampler in SAMPLERS.items()}, "emulated")
SHOW = choice(
    "sample_view",
    {
        "run": "This run",
        "forms": "N against L",
        "penalty": "Penalty sweep",
        "chain": "Chain sweep",
        "table": "All runs",
    },
    "run",
)
READS = integer("reads", DEFAULT_READS, 1, limits.MAX_READS)
SAMPLE_SEED = integer("sample_seed", 0, 0, limits.MAX_SEED)
SWEEPS = integer("sweeps", 0, 0, limits.MAX_SWEEPS)  # 0: the sampler's own
CHAIN_FACTOR = number("chain_factor", 1, 0, limits.MAX_CHAIN_FACTOR)
NOISE = number("control_noise", 1, 0, limits.MAX_NOISE)
# The sample on show: its column of the histogram, its kind, and its place among those.
PICK = Setting("sample_pick", "", _pick)
# Saved reads that are shown in place of the sampler's. It is a name in the data folder, and never a path.
SAMPLE_FILE = Setting("sample_file", "", _file_name)

IN_LINK = (
    *PLACEMENT_SETTINGS,
    SAMPLER,
    SHOW,
    READS,
    SAMPLE_SEED,
    SWEEPS,
    CHAIN_FACTOR,
    NOISE,
    TEMPERATURE,
    ANNEAL_TIME,
    PICK,
    SAMPLE_FILE,
)
