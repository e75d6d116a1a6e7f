"""Weights on vertices would make another problem, so no reader drops them without saying so."""

import re

VERTEX_WEIGHTS_DROPPED = "Vertex weights were dropped: every vertex counts as 1."

_WEIGHT = re.compile(r"(?:node|vertex|v)?[ _.-]?(?:weights?|wt|w|cost|profit)", re.I)


def is_weight(attribute: object) -> bool:
    return bool(_WEIGHT.fullmatch(str(attribute)))
