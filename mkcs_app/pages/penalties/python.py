"""The Penalties page as Python."""

from mkcs_app.pages.penalties.settings import NOISE_CHIP, PENALTY_VIEW
from mkcs_app.parts.python_lines import literal, problem_lines
from mkcs_app.shell.view.view import View
from mkcs_core import limits
from mkcs_core.hardware.chips import CHIPS, NOISE_H, Chip
from mkcs_core.problem import Problem
from mkcs_core.qubo.coefficients import drowning_penalty
from mkcs_core.qubo.forms import forms_to_compare


def python_lines(view: View) -> list[str]:
    if view[PENALTY_VIEW] == "noise":
        return _noise_lines(view.problem, CHIPS[view[NOISE_CHIP]])
    return [
        *problem_lines(view.problem),
        "verdict = judge(problem)",
        "found = penalty_map(graph, problem.k, problem.form)",
        "print(verdict, found.describe_safe_region())",
        "show(found)",
    ]


def _noise_lines(problem: Problem, chip: Chip) -> list[str]:
    low, high = limits.MIN_PENALTY, limits.MAX_PENALTY
    forms = [
        form.name
        for form in forms_to_compare(problem.form)
        if low < (drowning_penalty(problem.graph, problem.k, form.name, chip) or 0) < high
    ]
    return [
        *problem_lines(problem),
        "",
        f"def reward(c, form):  # of one vertex, once h and J fit the ranges of the {chip.machine}",
        "    h, J, _ = build_qubo(replace(problem, form=form, c1=c, c2=c)).to_ising()",
        f"    fields = [abs(v) / {chip.h_range[1]} for v in h.values()]",
        f"    return 0.5 / max(fields + [max(v, v / {chip.extended_j_range[0]}) for v in J.values()])",
        "",
        f"for form in {literal(forms)}:  # where it sinks into the noise",
        f"    print(form, brentq(lambda c: reward(c, form) - {NOISE_H}, {literal(low)}, {literal(high)}))",
    ]
