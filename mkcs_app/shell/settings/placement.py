"""The settings that say how to embed, shared by the Embedding and Sampling pages."""

from typing import Any

from mkcs_app.shell.settings.setting import Setting, choice, integer, number
from mkcs_core import limits
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.hardware.embedding import METHODS

# Chimera is the chip on which even the smallest problems need chains, and the easiest to read.
TOPOLOGY = choice("topology", {name: chip.title for name, chip in CHIPS.items()}, "chimera")
METHOD = choice("method", tuple(METHODS), "best")
SEED = integer("seed", 0, 0, limits.MAX_SEED)
TIME_LIMIT = number("embedding_seconds", limits.EMBEDDING_SECONDS, 0.5, limits.MAX_PAGE_EMBEDDING_SECONDS)
DEAD_SHARE = number("dead_share", 0, 0, limits.MAX_DEAD_SHARE)

# In the order of the fields of `Placement`.
PLACEMENT_SETTINGS: tuple[Setting[Any], ...] = (TOPOLOGY, METHOD, SEED, TIME_LIMIT, DEAD_SHARE)
