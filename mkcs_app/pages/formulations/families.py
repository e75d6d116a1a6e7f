"""The groups of formulations that the page sets side by side, and what it says about each."""

from collections.abc import Callable
from dataclasses import dataclass

from markupsafe import Markup

from mkcs_app.pages.formulations.cards import Card
from mkcs_core.graphs.graph import Graph
from mkcs_core.qubo.forms import FORMS
from mkcs_core.wording import counted

# Building a model and scoring its answers takes about this long for each term.
_SECONDS_PER_TERM = 3e-6


@dataclass(frozen=True)
class FormulationFamily:
    question: str
    introduction: str
    names: tuple[str, ...]
    answer: Callable[[list[Card], Graph, int], str]
    notes: str
    uses_k: bool = False

    def seconds(self, graph: Graph, k: int) -> float:
        terms = FORMS["linear"].coupler_count(graph, k) if self.uses_k else graph.n**2
        return len(self.names) * terms * _SECONDS_PER_TERM


def _size(card: Card) -> str:
    return f"{card.value:,}" if card.proved else f"at least {card.value:,}"


def _clique_answer(cards: list[Card], graph: Graph, k: int) -> str:
    if not graph.n:
        return "The graph has no vertices, so all four QUBOs give a clique size of 0."
    unit = cards[-1]
    answer = Markup(
        "All four QUBOs give a clique size of <b>{}</b>, but they take <b>{:,} to {:,} variables</b>, and "
        "their largest coefficients run from <b>{:,.0f} to {:,.0f}</b>."
    ).format(
        _size(unit),
        min(card.variables for card in cards),
        max(card.variables for card in cards),
        min(card.largest for card in cards),
        max(card.largest for card in cards),
    )
    if unit.false_optimum:
        chosen = sum(map(bool, unit.false_optimum))
        return answer + Markup(
            " At penalty 1, a set of {} that is <b>not a clique</b> scores the same."
        ).format(counted(chosen, "vertex", "vertices"))
    return answer


def _cut_answer(cards: list[Card], graph: Graph, k: int) -> str:
    cut, stable = cards
    return Markup(
        "A maximum cut takes <b>{}</b> of the {}, and its QUBO needs no penalty. A largest stable set has "
        "<b>{}</b> of the {}, and needs one. Neither needs an extra bit."
    ).format(
        _size(cut), counted(len(graph.edges), "edge"), _size(stable), counted(graph.n, "vertex", "vertices")
    )


def _penalty_answer(cards: list[Card], graph: Graph, k: int) -> str:
    generic, sharp = cards
    answer = Markup("Both L-QUBOs colour <b>{}</b> of the {} with k = {}.").format(
        _size(sharp), counted(graph.n, "vertex", "vertices"), k
    )
    if not graph.n:
        return answer
    return answer + Markup(
        " Lasserre’s general rule asks for c = <b>{:,}</b> where <b>1</b> is enough, so a vertex is worth "
        "only {:.2g}% of the largest coefficient, against {:.2g}%."
    ).format(graph.n * k + 1, 100 / generic.largest, 100 / sharp.largest)


FAMILIES = {
    "clique": FormulationFamily(
        "Does it matter how a problem becomes a QUBO?",
        "Four QUBOs for one problem: the largest set of vertices that are all joined to each other.",
        ("clique-one-hot", "clique-unary", "clique-complement", "clique-unit"),
        _clique_answer,
        "Each formula is an energy whose minimum is −ω, minus the clique number. Δ is the largest degree. "
        "The paper's counters stop at Δ, one short of the largest possible clique; ours run to Δ + 1. "
        "They charge a missing edge exactly 1, so they have false optima too.",
    ),
    "cut": FormulationFamily(
        "Which problems are QUBOs almost by nature?",
        "A maximum cut has no constraints at all, and a stable set has one kind.",
        ("max-cut", "stable-set"),
        _cut_answer,
        "Each formula is an energy whose minimum is minus the size sought. In a cut, x is a vertex's side.",
    ),
    "penalty": FormulationFamily(
        "What is gained by knowing the smallest penalty?",
        "The L-QUBO at the penalty of a general method, and at the smallest one that the paper proves.",
        ("linear-lasserre", "linear-sharp"),
        _penalty_answer,
        "Each formula is an energy whose minimum is minus the most vertices that k colours can colour. "
        "An annealer scales the largest coefficient into its range, so a large penalty pushes the reward for "
        "a vertex towards the noise. At c = 1, Algorithm 1 turns a false optimum into a true one.",
        uses_k=True,
    ),
}
