"""The page's own words. No answer depends on c1 or c2, so none goes stale during a drag."""

from markupsafe import Markup

from mkcs_core.hardware.chips import Chip
from mkcs_core.problem import Problem
from mkcs_core.qubo.coefficients import drowning_penalty
from mkcs_core.qubo.forms import Form, forms_to_compare

NOISE_QUESTION = "Why not just make the penalties huge?"

MATHEMATICS = r"""
The QUBO maximises $H = H_0 - c_1 H_1 - c_2 H_2$. $H_0$ counts the colours given, $H_1$ the clashes along
edges, and $H_2$ charges vertices with several colours.

**On every graph.** Dropping an offending colour loses 1 and wins back at least $c_1$ or $c_2$. Above 1
that is a strict gain, so no optimum is infeasible. At 1 it is no loss, so Algorithm 1 keeps the value.
Below 1 the clique $K_{k+1}$ breaks $c_1$, and the same clique with a pendant vertex breaks $c_2$.
For a form of your own, the Formulations page has the four rules that take the place of this.

**On this graph.** Each state is a plane over $(c_1, c_2)$, and the optimum is their upper envelope.
The verdict is Exact if all optima are maximum colourings, Tied if some are, and Broken if none is.
In the N-QUBO and the L-QUBO such a colouring scores $\alpha_k$. Each patch of the broken region has
its own winning plane.

**On a chip.** With $x = (1 + \sigma)/2$ one vertex is rewarded by a field of $\tfrac12$. All fields and
couplers are then multiplied by the largest factor that keeps them in range, and the noise stays as it
is. This is a model, before embedding; strong chains shrink the factor further.
"""


def noise_answer(problem: Problem, chip: Chip) -> Markup:
    def when(form: Form) -> Markup:
        limit = drowning_penalty(problem.graph, problem.k, form.name, chip)
        words = f"at c1 = c2 ≈ {float(f'{limit:.2g}'):g}" if limit else "never"
        return Markup("<b>{}</b> ({})").format(words, form.title)

    template = Markup("Scaled to fit {}, one vertex's reward sinks into the noise {}.")
    return template.format(chip.machine, Markup(" or ").join(map(when, forms_to_compare(problem.form))))
