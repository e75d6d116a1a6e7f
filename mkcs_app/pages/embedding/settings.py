"""The settings of the Embedding page."""

from mkcs_app.shell.settings.placement import DEAD_SHARE, METHOD, SEED, TIME_LIMIT, TOPOLOGY
from mkcs_app.shell.settings.setting import choice

COMPARE = choice(
    "embedding_compare",
    # Beside a custom form, "forms" is N and "linear" is L. Otherwise the two are the same.
    {"forms": "N and L", "linear": "With L", "chips": "Chimera and Pegasus", "none": "One alone"},
    "forms",
)

IN_LINK = (TOPOLOGY, COMPARE, METHOD, SEED, TIME_LIMIT, DEAD_SHARE)
