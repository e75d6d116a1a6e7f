"""The settings of the Embedding page. The Sampling page embeds with the same ones."""

from mkcs_app.view.setting import choice, integer, number
from mkcs_core import limits
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.hardware.embedding import METHODS

# Chimera is the chip on which even the smallest problems need chains, and the easiest to read.
TOPOLOGY = choice("topology", {name: chip.title for name, chip in CHIPS.items()}, "chimera")
COMPARE = choice(
    "embedding_compare", {"forms": "N and L", "chips": "Chimera and Pegasus", "none": "One alone"}, "forms"
)
METHOD = choice("method", tuple(METHODS), "best")
SEED = integer("seed", 0, 0, limits.MAX_SEED)
TIME_LIMIT = number("embedding_seconds", limits.EMBEDDING_SECONDS, 0.5, limits.MAX_PAGE_EMBEDDING_SECONDS)
DEAD_SHARE = number("dead_share", 0, 0, limits.MAX_DEAD_SHARE)
