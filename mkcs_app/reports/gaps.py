"""Gaps in words, for the Spectrum page and the command."""

from mkcs_core.annealing.results import Gap, Spectrum
from mkcs_core.wording import with_error

GAP_KINDS = ("ground", "symmetric", "textbook")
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


def chosen_gap(result: Spectrum | None, kind: str) -> Gap | None:
    if result is None or (result.coarse and not result.gap.estimated):
        return None
    return {"ground": result.gap, "symmetric": result.symmetric_gap, "textbook": result.textbook_gap}[kind]


def missing_gap(result: Spectrum | None, kind: str, *, coming: bool = False) -> str | None:
    """Why a result has no such gap, in a few words for the chart. None if it has one, or may yet."""
    gap = chosen_gap(result, kind)
    if result is None or (gap and gap.value is not None):
        return None
    if not result.gap.estimated:
        return None if result.coarse else "no level ends higher, so there is no gap"
    if kind == "symmetric":
        return "only an exact result has the symmetric gap"
    return "the gap is being estimated" if coming else "no gap can be estimated"
