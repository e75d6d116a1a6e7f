"""A form is two formulas: H1 and H2 of H = H0 − c1·H1 − c2·H2. The paper's two are rows of `FORMS`.

Variables are numbered x first (x[i,r] is i·k + r, with r from 0), then any edge slacks
(s of edge e is nk + e·k + r), then any vertex slacks t.
"""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from math import comb, lcm
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mkcs_core import limits
from mkcs_core.checks import shown
from mkcs_core.errors import InputError
from mkcs_core.graphs.graph import Graph
from mkcs_core.qubo.formulas import Formula, FormulaError, read_formula

Integers = NDArray[np.intp]
# A whole number is kept as an int, which is quicker and prints plainly.
Exact = int | Fraction


class Charge(NamedTuple):
    """What a formula charges a group of bits of which m are 1, with its slack z, in whole `Form.unit`ths:

    constant + bit·m + pair·m(m − 1)/2 + z·(slack + slack_pair·m)

    An edge's group is the bits of its ends for one colour, and a vertex's is those of its k colours.
    """

    constant: int
    bit: int
    pair: int
    slack: int
    slack_pair: int
    has_slack: bool

    def slack_price(self, m: Any) -> Any:
        """What it costs to set the slack. Here and below, `m` is a number or an array."""
        return self.slack + self.slack_pair * m

    def with_slack(self, m: Any, z: Any) -> Any:
        return self.constant + self.bit * m + self.pair * (m * (m - 1) // 2) + z * self.slack_price(m)

    def at_best(self, m: Any) -> Any:
        return self.with_slack(m, self.slack_price(m) < 0)

    def coupler_count(self, bits: int) -> int:
        return comb(bits, 2) * bool(self.pair) + bits * bool(self.slack_pair)


@dataclass(frozen=True)
class Terms:
    """constant + Σ linear[v]·z[v] + Σ weights·z[rows]·z[columns] in `Form.unit`ths, with rows < columns."""

    constant: int
    linear: Integers
    rows: Integers
    columns: Integers
    weights: Integers


@dataclass(frozen=True)
class Form:
    """Forms that charge the same are equal, however they are spelled.

    `name` is what `Problem.form` holds. `kind` is that too for the paper's forms, and "custom" for the rest.
    """

    edge: Charge
    vertex: Charge
    unit: int
    formulas: tuple[Formula, Formula] = field(compare=False)
    name: str = field(compare=False)
    kind: str = field(default="custom", compare=False)
    title: str = field(default="Custom QUBO", compare=False)
    letter: str = field(default="Custom", compare=False)

    @property
    def is_custom(self) -> bool:
        return self.kind == "custom"

    @property
    def full_title(self) -> str:
        """Enough to tell it from any other form."""
        return f"{self.title} {self.name}" if self.is_custom else self.title

    @cached_property
    def per_end(self) -> int:
        """What an edge charges for each coloured end, at the best slack."""
        return int(self.edge.at_best(1) - self.edge.at_best(0))

    @cached_property
    def per_clash(self) -> int:
        """What it charges on top of that if both ends hold the colour."""
        return int(self.edge.at_best(2) - self.edge.at_best(1)) - self.per_end

    def edge_total(self, constraints: int, ends: Any, clashes: Any) -> Any:
        """H1 at the best slacks. `ends` is the sum of the vertices' degrees over all colours given."""
        return constraints * int(self.edge.at_best(0)) + self.per_end * ends + self.per_clash * clashes

    def exact(self, units: int) -> Exact:
        """A charge as the number that the formula gives."""
        whole, rest = divmod(int(units), self.unit)
        return Fraction(int(units), self.unit) if rest else whole

    def first_vertex_slack(self, graph: Graph, k: int) -> int:
        return (graph.n + len(graph.edges) * self.edge.has_slack) * k

    def variable_count(self, graph: Graph, k: int) -> int:
        return self.first_vertex_slack(graph, k) + graph.n * self.vertex.has_slack

    def coupler_count(self, graph: Graph, k: int) -> int:
        return len(graph.edges) * k * self.edge.coupler_count(2) + graph.n * self.vertex.coupler_count(k)

    def edge_terms(self, graph: Graph, k: int) -> Terms:
        """H1: one constraint for each edge and colour."""
        ends = (graph.edge_array[:, None, :] * k + np.arange(k)[None, :, None]).reshape(-1, 2)
        return _terms(self.edge, ends, graph.n * k, self.variable_count(graph, k))

    def vertex_terms(self, graph: Graph, k: int) -> Terms:
        """H2: one constraint for each vertex."""
        colors = np.arange(graph.n * k).reshape(graph.n, k)
        return _terms(self.vertex, colors, self.first_vertex_slack(graph, k), self.variable_count(graph, k))


def _terms(charge: Charge, groups: Integers, first_slack: int, size: int) -> Terms:
    count, bits = groups.shape
    linear = charge.bit * np.bincount(groups.ravel(), minlength=size)
    if charge.has_slack:
        groups = np.column_stack([groups, first_slack + np.arange(count)])
        linear[first_slack : first_slack + count] = charge.slack
    first, second = np.triu_indices(groups.shape[1], 1)
    weights = np.where(second < bits, charge.pair, charge.slack_pair)
    rows, columns = (groups[:, side[weights != 0]].ravel() for side in (first, second))
    return Terms(count * charge.constant, linear, rows, columns, np.tile(weights[weights != 0], count))


def read_form(edge: str, vertex: str) -> Form:
    """The form of two typed formulas. If they charge what one of the paper's does, it is that one."""
    form = _typed_form(edge, vertex)
    return next((known for known in FORMS.values() if known == form), form)


def form_named(name: str) -> Form:
    """From "nonlinear", "linear", or two formulas such as "x*y; (m-1)^2"."""
    if isinstance(name, str) and name in FORMS:
        return FORMS[name]
    if not isinstance(name, str) or name.count(";") != 1:
        raise InputError(
            f"The form must be {' or '.join(FORMS)}, or an edge formula and a vertex formula with a "
            f"semicolon between them, as in 'x*y; (m-1)^2', not {shown(name)}."
        )
    return _read_once(name)


def forms_to_compare(name: str) -> list[Form]:
    """The paper's two, and after them this one if it is neither."""
    return list(dict.fromkeys([*FORMS.values(), form_named(name)]))


def rival_form(name: str, *, linear: bool = False) -> str:
    """What to set beside a form: the paper's other one. Beside a custom form it is N, or L if `linear`."""
    return "linear" if name == "nonlinear" or (linear and name != "linear") else "nonlinear"


@lru_cache(maxsize=256)  # only short texts can be read
def _read_once(name: str) -> Form:
    return read_form(*(part.strip() for part in name.split(";")))


def _typed_form(edge_text: str, vertex_text: str) -> Form:
    if (length := len(edge_text) + len(vertex_text) + 1) > (most := limits.MAX_FORM_LENGTH):
        part, text = max(("edge", edge_text), ("vertex", vertex_text), key=lambda each: len(each[1]))
        message = f"The form has {length:,} characters, and the limit is {most}."
        raise FormulaError(message, part, max(len(text) - length + most, 0), len(text))
    edge, vertex = read_formula(edge_text, "edge", "xys"), read_formula(vertex_text, "vertex", "mt")

    def total(formula: Formula, *products: str) -> Fraction:
        return sum((formula.polynomial.get(letters, Fraction(0)) for letters in products), Fraction(0))

    # A bit equals its square, and m² = m + 2·m(m − 1)/2.
    if (total(edge, "x", "xx"), total(edge, "sx")) != (total(edge, "y", "yy"), total(edge, "sy")):
        message = "The edge formula treats x and y differently, but an edge has no first and second end."
        raise FormulaError(message, "edge", 0, len(edge_text))
    of_edge = [total(edge, *each) for each in ([""], ["x", "xx"], ["xy"], ["s", "ss"], ["sx"])]
    of_vertex = [total(vertex, *each) for each in ([""], ["m", "mm"], ["mm", "mm"], ["t", "tt"], ["mt"])]
    unit = 1
    for part, text, coefficients in ("edge", edge_text, of_edge), ("vertex", vertex_text, of_vertex):
        unit = lcm(unit, *(each.denominator for each in coefficients))
        if fault := _size_fault(coefficients, unit):
            raise FormulaError(f"The {part} formula, multiplied out, {fault}.", part, 0, len(text))
    name = f"{edge.text}; {vertex.text}"
    if len(name) > most:  # the plain spelling can be longer, and a name must be readable again
        name = "; ".join(" ".join(text.split()) for text in (edge_text, vertex_text))
    charges = _charge(of_edge, unit, "s" in edge.letters), _charge(of_vertex, unit, "t" in vertex.letters)
    return Form(*charges, unit, (edge, vertex), name)


def _size_fault(coefficients: list[Fraction], unit: int) -> str | None:
    if max(map(abs, coefficients)) > limits.MAX_FORM_COEFFICIENT:
        return f"has a coefficient above {limits.MAX_FORM_COEFFICIENT:,}; raise the penalty instead"
    if unit > limits.MAX_FORM_DENOMINATOR:
        return f"has too many decimals: the common denominator may be {limits.MAX_FORM_DENOMINATOR:,}"
    return None


def _charge(coefficients: list[Fraction], unit: int, has_slack: bool) -> Charge:
    constant, bit, pair, slack, slack_pair = (int(each * unit) for each in coefficients)
    return Charge(constant, bit, pair, slack, slack_pair, has_slack)


# The form that colouring tutorials use, and so the first that a newcomer is offered.
ONE_HOT = "x*y; (m-1)^2"
FORMS: dict[str, Form] = {
    name: replace(_typed_form(edge, vertex), name=name, kind=name, title=f"{letter}-QUBO", letter=letter)
    for name, letter, edge, vertex in (
        ("nonlinear", "N", "x*y", "m*(m-1)/2"),
        ("linear", "L", "(x+y+s-1)^2", "(m+t-1)^2"),
    )
}
