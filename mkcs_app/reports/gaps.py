"""Gaps in words, for the Spectrum page and the command."""

from mkcs_core.annealing.results import Gap
from mkcs_core.wording import with_error

# Below this many GHz a dip is narrow enough for an estimate to place it to three decimals.
_NEEDLE = 0.1


def gap_text(gap: Gap, digits: int = 3) -> str:
    """An exact gap to `digits` decimals, and an estimate to those that it has earned."""
    assert gap.value is not None
    if gap.estimated:
        return f"{with_error(gap.value, gap.error)} GHz"
    return f"{gap.value:.{digits}f} GHz" if gap.value >= 0.0005 or digits > 3 else "under 0.001 GHz"


def place_text(gap: Gap) -> str:
    assert gap.value is not None
    if not gap.estimated:
        return f"s* = {gap.s_star:.3f}"
    return f"s* ≈ {gap.s_star:.{3 if gap.value < _NEEDLE else 2}f}"
