"""What the editor of one's own form says."""

from markupsafe import Markup

from mkcs_core.penalty import format_penalty
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import ONE_HOT, form_named
from mkcs_core.qubo.penalties.cliques import Witness
from mkcs_core.qubo.penalties.envelope import (
    NOWHERE,
    QUADRANT,
    Condition,
    clipped,
    conditions_around,
    region_text,
)
from mkcs_core.qubo.penalties.guarantee import guaranteed_region
from mkcs_core.wording import counted

QUESTION = "Is your own QUBO right?"

# Each has its title, its formulas and what it teaches.
STARTERS = (
    ("One-hot", ONE_HOT, "As in colouring tutorials. It fines a vertex for having no colour."),
    ("Forgotten slack", "(x+y-1)^2; m*(m-1)/2", "The L-QUBO's edge without its s."),
    (
        "Unbalanced",
        "(1-x-y)^2-(1-x-y)/2; m*(m-1)/2",
        "An inequality without a slack, after Montañez-Barrera et al., arXiv:2211.13914.",
    ),
    ("Ordered pairs", "x*y; m*(m-1)", "The N-QUBO with each pair of colours counted twice."),
    ("Edge slacks only", "(x+y+s-1)^2; m*(m-1)/2", "The L-QUBO's edges and the N-QUBO's vertices."),
    ("Vertex slacks only", "x*y; (m+t-1)^2", "The N-QUBO's edges and the L-QUBO's vertices."),
)

MATHEMATICS = r"""
The QUBO maximises $H = H_0 - c_1 H_1 - c_2 H_2$, where $H_0$ counts the colours given. $H_1$ sums the edge
formula over all edges and colours, and $H_2$ the vertex formula over all vertices. Each has degree two at
most, and a slack bit takes whichever value costs less.

Write $e_0, e_1, e_2$ for the edge formula with no, one and two coloured ends. A vertex with $m$ colours
earns $g(m) = m - c_2 \cdot (\text{the vertex formula})$, so its first colour earns $r = g(1) - g(0)$.
The form is exact on every graph if and only if
$$
r > 0, \qquad g(m) < g(1) \text{ for } m = 2, \dots, k, \qquad e_1 = e_0, \qquad c_1 (e_2 - e_1) > r.
$$
If the first or second fails, one vertex shows it; if the fourth, $K_{k+1}$ does. If $e_1 \ne e_0$, each
neighbour shifts a vertex's reward by the same amount, so in a large enough clique it turns negative or
outbids a clash. A form that is exact on all complete graphs is therefore exact on every graph.

This goes past the paper, whose Theorems 1 and 2 are two cases of it.
"""


def answer(problem: Problem, witness: Witness | None) -> Markup:
    form, region = form_named(problem.form), guaranteed_region(problem.form, problem.k)
    subject = "this form" if form.is_custom else f"this form, which is the paper's {form.title},"
    penalties = f"c1 = {format_penalty(problem.c1)} and c2 = {format_penalty(problem.c2)}"
    start = f"At {penalties}, with {counted(problem.k, 'colour')}, {subject} is"
    if witness is None:
        template = Markup("{} <b>exact on every graph</b>: all four rules hold. They do so whenever {}.")
        return template.format(start, region_text(region))
    mend = (
        "No penalties mend it."
        if region == (NOWHERE,)
        else f"The four rules hold only if {region_text(region)}."
    )
    return Markup("{} <b>{} on K<sub>{:,}</sub></b>, {}. {}").format(
        start, "broken" if witness.broken else "tied", witness.n, _clique(witness.n), mend
    )


def needs_text(rule: tuple[Condition, ...]) -> str:
    """What one rule asks of the penalties, if anything."""
    region = conditions_around(clipped(QUADRANT, *rule))
    return "Fails at any penalties" if region == (NOWHERE,) else f"Needs {region_text(region)}" * bool(region)


def witness_story(witness: Witness, k: int) -> str:
    """Why the winning state is no maximum colouring."""
    given = [color for held in witness.colors for color in held]
    faults = ["clashes"] * (len(set(given)) < len(given))
    faults += ["gives a vertex several colours"] * any(len(held) > 1 for held in witness.colors)
    fault = " and ".join(faults) or f"colours {len(given) or 'no vertex'} where {min(witness.n, k)} could be"
    return f"This state {fault}, yet {'beats' if witness.broken else 'ties with'} a maximum colouring."


def _clique(n: int) -> str:
    return {1: "a single vertex", 2: "a single edge", 3: "the triangle"}.get(n, f"{n:,} vertices all joined")
