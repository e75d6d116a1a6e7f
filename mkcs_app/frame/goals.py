"""The goal of an exercise: conditions on what the pages compute. assets/widgets/goal checks them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from mkcs_app.shell.settings.shared import FORM
from mkcs_app.shell.view.table import SETTINGS
from mkcs_core import limits
from mkcs_core.checks import shown
from mkcs_core.errors import InputError
from mkcs_core.penalty import as_fraction, format_penalty
from mkcs_core.qubo.forms import form_named

RELATIONS = ("=", "!=", "<", "<=", ">", ">=")
_SPELLINGS = {"==": "=", "≠": "!=", "≤": "<=", "≥": ">="}
# Its value names a setting, which must stay as the step gives it.
KEPT = "kept"


@dataclass(frozen=True)
class Quantity:
    """A number, unless it has `options`. It is known on every page, or else only on `page`."""

    title: str
    options: Mapping[str, str] = field(default_factory=dict)
    unit: str = ""
    page: str = ""


QUANTITIES = {
    "vertices": Quantity("vertices"),
    "edges": Quantity("edges"),
    "connected": Quantity("the graph", {"true": "connected", "false": "not connected"}),
    "k": Quantity("k"),
    "alpha": Quantity("α"),
    "form": Quantity("the form", {"nonlinear": "N-QUBO", "linear": "L-QUBO", "custom": "your own"}),
    "variables": Quantity("variables"),
    "c1": Quantity("c1"),
    "c2": Quantity("c2"),
    "verdict": Quantity("verdict on this graph", {"exact": "Exact", "tied": "Tied", "broken": "Broken"}),
    "guarantee": Quantity(
        "verdict on all graphs", {"exact": "guaranteed", "repair": "needs repair", "none": "no guarantee"}
    ),
    "colored": Quantity("coloured with no rule broken", page="start"),
    "gap": Quantity("gap", unit=" GHz", page="spectrum"),
    "heat_success": Quantity("success with heat", unit="%", page="spectrum"),
    "qubits": Quantity("qubits on the chip", page="embedding"),
    "success": Quantity("success", unit="%", page="sampling"),
    KEPT: Quantity("unchanged", {name: name.replace("_", " ") for name in SETTINGS}),
}


class Requirement(NamedTuple):
    """`value` is one of the quantity's options, two formulas, or a number as `format_penalty` writes it."""

    name: str
    relation: str
    value: str


def read_goal(given: object) -> tuple[Requirement, ...]:
    if not isinstance(given, list) or not all(isinstance(each, list) and len(each) == 3 for each in given):
        raise InputError('A "goal" must be a list of conditions, as in [["verdict", "=", "broken"]].')
    if len(given) > limits.MAX_GOAL_CONDITIONS:
        raise InputError(f"A goal may have {limits.MAX_GOAL_CONDITIONS} conditions, not {len(given):,}.")
    return tuple(_requirement(*each) for each in given)


def _requirement(name: object, relation: object, value: Any) -> Requirement:
    if not isinstance(name, str) or name not in QUANTITIES:
        raise InputError(f"A condition is about one of {', '.join(QUANTITIES)}, not {shown(name)}.")
    quantity, relation = QUANTITIES[name], _SPELLINGS.get(str(relation), str(relation))
    allowed = RELATIONS[: 1 if name == KEPT else 2 if quantity.options else None]
    if relation not in allowed:
        raise InputError(f"The condition on {name} takes {' or '.join(allowed)}, not {shown(relation)}.")
    text = str(value).strip().lower()
    if name == FORM.name and text not in quantity.options:
        return Requirement(name, relation, form_named(value).name)
    if quantity.options:
        if text not in quantity.options:
            wanted = "a setting's name" if name == KEPT else " or ".join(quantity.options)
            raise InputError(f"The condition on {name} takes {wanted}, not {shown(value)}.")
        return Requirement(name, relation, text)
    if (number := as_fraction(value)) is None or (quantity.unit == "%" and not 0 <= number <= 1):
        wanted = "a share from 0 to 1" if quantity.unit == "%" else "a number"
        raise InputError(f"The condition on {name} takes {wanted}, not {shown(value)}.")
    return Requirement(name, relation, format_penalty(number))


def holds(requirement: Requirement, fact: Mapping[str, Any] | None) -> bool:
    """For the whole of the fact's error bar, as `judge` in assets/widgets/goal/checking.js has it."""
    name, relation, wanted = requirement
    if fact is None:
        return False
    if QUANTITIES[name].options:
        return (wanted in (fact["value"], fact.get("also"))) == (relation == "=")
    lead, error = Fraction(fact["value"]) - Fraction(wanted), Fraction(fact.get("error", 0))
    sides = {(end > 0) - (end < 0) for end in (lead - error, lead + error)}
    allowed = {"=": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}[relation]
    return sides <= allowed and sides != {-1, 1}
