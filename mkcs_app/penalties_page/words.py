"""The page's questions and answers. No answer depends on c1 or c2, so none goes stale during a drag."""

from markupsafe import Markup

from mkcs_core.hardware.chips import Chip
from mkcs_core.problem import Problem
from mkcs_core.qubo.coefficients import drowning_penalty
from mkcs_core.qubo.forms import FORMS
from mkcs_core.qubo.penalty_map import PenaltyMap

QUESTION = "How small can the penalties be?"
NOISE_QUESTION = "Why not just make the penalties huge?"

_MAX_LISTED_CONDITIONS = 4

MATHEMATICS = r"""
The QUBO maximises $H = H_0 - c_1 H_1 - c_2 H_2$. $H_0$ counts the colours given, $H_1$ the clashes along
edges, and $H_2$ charges vertices with several colours.

**On every graph.** Dropping an offending colour loses 1 and wins back at least $c_1$ or $c_2$. Above 1
that is a strict gain, so no optimum is infeasible. At 1 it is no loss, so Algorithm 1 keeps the value.
Below 1 the clique $K_{k+1}$ breaks $c_1$, and the same clique with a pendant vertex breaks $c_2$.

**On this graph.** Each state is a plane over $(c_1, c_2)$, and the optimum is their upper envelope.
With $V$ the best $H$ of an infeasible state, the verdict is Exact if $V < \alpha_k$, Tied if
$V = \alpha_k$ and Broken if $V > \alpha_k$. Each patch of the broken region has its own winning plane.

**On a chip.** With $x = (1 + \sigma)/2$ one vertex is rewarded by a field of $\tfrac12$. All fields and
couplers are then multiplied by the largest factor that keeps them in range, and the noise stays as it
is. This is a model, before embedding; strong chains shrink the factor further.
"""


def map_answer(found: PenaltyMap, *, searching: bool = False) -> Markup:
    paper = "c1 > 1" if found.k == 1 else "c1 > 1 and c2 > 1"
    region = found.describe_safe_region()
    if found.complete and len(found.safe) > _MAX_LISTED_CONDITIONS:
        walls = [str(condition) for condition in found.safe if not (condition.a and condition.b)]
        region = (
            f"safe only {' and '.join([*(f'from {wall}' for wall in walls), 'above the slanted border'])}"
        )
    if searching and not found.complete:
        rest = "The search for its own thresholds goes on."
    elif not found.complete:
        rest = "The search ended before its own thresholds were proved."
    elif region == f"safe from {paper}":
        rest = "That is just what the paper guarantees for any graph: here the QUBO has no room to spare."
    else:
        rest = f"The paper guarantees the QUBO on every graph from {paper}; this one forgives more."
    return Markup("This graph is <b>{}</b>. {}").format(region, rest)


def noise_answer(problem: Problem, chip: Chip) -> Markup:
    def when(form: str) -> Markup:
        limit = drowning_penalty(problem.graph, problem.k, form, chip)
        words = f"at c1 = c2 ≈ {float(f'{limit:.2g}'):g}" if limit else "never"
        return Markup("<b>{}</b> ({})").format(words, FORMS[form].title)

    template = Markup("Scaled to fit {}, one vertex's reward sinks into the noise {}.")
    return template.format(chip.machine, Markup(" or ").join(map(when, FORMS)))
