"""What the tour ends on: its findings, each with a figure that is computed for the problem in view."""

from dataclasses import replace
from fractions import Fraction

from mkcs_app.frame.tour import load_tour
from mkcs_app.parts.layout import heading
from mkcs_app.parts.widgets.widget import widget
from mkcs_app.shell.settings.shared import EXERCISES, TOUR_STEP
from mkcs_app.shell.view.view import View
from mkcs_core.graphs.names import graph_title
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.qubo.coefficients import scaled_reward
from mkcs_core.qubo.penalties.envelope import region_text
from mkcs_core.qubo.penalties.guarantee import guaranteed_region
from mkcs_core.wording import percent

_CHIP, _MODEST, _LARGE = CHIPS["chimera"], Fraction(2), Fraction(20)


def show_findings(view: View) -> None:
    nonlinear, linear = (replace(view.problem, form=form) for form in ("nonlinear", "linear"))
    modest, large = (scaled_reward(replace(nonlinear, c1=c, c2=c), _CHIP) for c in (_MODEST, _LARGE))
    here = f"{graph_title(nonlinear.graph)}, k = {nonlinear.k}"
    findings = [
        {
            "title": "A small penalty is enough",
            "figure": region_text(guaranteed_region(nonlinear.form, nonlinear.k)),
            "caption": "makes either QUBO exact on every graph",
            "text": "At 1 the value is still right, and Algorithm 1 repairs the state. "
            "Below 1, some graph pays for breaking a rule.",
        },
        {
            "title": "Slacks have a price",
            "figure": f"{nonlinear.variable_count:,} against {linear.variable_count:,}",
            "caption": f"variables in the N-QUBO and the L-QUBO ({here})",
            "text": "Both have the same optimum. But slacks narrow the gap, take more qubits on a chip, "
            "and lengthen the time to solution.",
        },
        {
            "title": "A large penalty hurts",
            "figure": f"{percent(large / modest)} is left",
            "caption": f"of a vertex’s reward on a {_CHIP.machine}, as c rises from {_MODEST} to {_LARGE}",
            "text": "The chip scales everything down to fit the penalties, but not its heat and its noise.",
        },
    ]
    heading(
        "What did we find?", "How a problem is written as a QUBO decides how well an annealer can solve it."
    )
    exercises = [step.title for step in load_tour(EXERCISES).steps] if view[TOUR_STEP] else []
    widget("start/findings", {"findings": findings, "exercises": exercises}, key="findings")
