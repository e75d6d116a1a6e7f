"""The page's question and answer."""

from dataclasses import replace

from markupsafe import Markup

from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import FORMS, form_named
from mkcs_core.wording import counted

QUESTION = "What does the annealer get to see?"

MATHEMATICS = r"""
The paper maximises $H = H_0 - c_1 H_1 - c_2 H_2$ with $H_0 = \sum_{i,r} x_{ir}$. Samplers minimise, so the
energy is $E = -H$.

| | N-QUBO | L-QUBO |
| --- | --- | --- |
| $H_1$ | $\sum_{ij,\,r} x_{ir} x_{jr}$ | $\sum_{ij,\,r} (x_{ir} + x_{jr} + s_{ijr} - 1)^2$ |
| $H_2$ | $\sum_{i,\,r<p} x_{ir} x_{ip}$ | $\sum_i (\sum_r x_{ir} + t_i - 1)^2$ |

A bit equals its square, so single bits sit on the diagonal, and the value of a state $z$ is
$z^\top Q z$ plus a constant: the sum of the lit cells. The symmetric matrix has half of each coupler on
either side.

With spins $\sigma = 2z - 1$ the energy is $\sum_i h_i \sigma_i + \sum_{i<j} J_{ij} \sigma_i \sigma_j$ plus
another constant. Then every cell counts, with the sign of its spins.
"""


def answer(problem: Problem) -> Markup:
    if not problem.graph.n:
        return Markup("Nothing: a graph without vertices gives a QUBO without variables.")
    others = [
        f"The {form.title}, {'with' if form.edge.has_slack else 'without'} slacks, "
        f"has {_size(replace(problem, form=name))}."
        for name, form in FORMS.items()
        if name != problem.form
    ]
    template = Markup("One matrix: the {} has <b>{}</b>. {}")
    return template.format(form_named(problem.form).title, _size(problem), " ".join(others))


def _size(problem: Problem) -> str:
    return f"{counted(problem.variable_count, 'variable')} and {counted(problem.coupler_count, 'coupler')}"
