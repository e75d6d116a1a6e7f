"""What the Embedding page says."""

from collections.abc import Sequence

from markupsafe import Markup

from mkcs_core.hardware.embedded import Embedding
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named
from mkcs_core.wording import counted, percent

QUESTION = "How many qubits does it take?"

MATHEMATICS = r"""
A qubit has at most 6 couplers on Chimera, 15 on Pegasus and 20 on Zephyr, and only to qubits nearby.
So each variable $v$ becomes a **chain** $C_v$ of qubits. The chains are an **embedding** if

1. no two share a qubit,
2. each is connected by couplers, and
3. every quadratic term $z_u z_v$ has a coupler between $C_u$ and $C_v$.

All three are checked before anything is drawn. The cost is $\sum_v |C_v|$ qubits. The penalties change
the terms' values and never which terms there are, so they do not change the embedding.

The N-QUBO has $nk$ variables. The L-QUBO adds $k|E| + n$ slacks, and each needs qubits of its own.

Finding the smallest embedding is NP-hard. A search that fails proves nothing: "cannot fit" is said
only when a count of qubits or couplers, or the treewidth, rules every embedding out.
"""


def answer(panels: Sequence[tuple[Problem, Embedding | None]], unfinished: bool) -> Markup:
    """One sentence for one panel or two, which differ in the form or in the chip."""
    problem = panels[0][0]
    if not problem.variable_count:
        return Markup("The graph has no vertices, so the QUBO has no variables and takes <b>no qubits</b>.")
    known = [(problem, embedding) for problem, embedding in panels if embedding]
    if not known:
        sizes = dict.fromkeys(f"the {_form(each)}'s {_variables(each)}" for each, _ in panels)
        return Markup("An embedding must give a chain of qubits to each of {}.").format(" and ".join(sizes))
    so_far = Markup(" so far") if unfinished else Markup()
    if len({embedding.chip for _, embedding in known}) > 1:
        clauses = [Markup("{} on {}").format(_outcome(each), each.chip.title) for _, each in known]
        if all(embedding.found for _, embedding in known):
            clauses[1] = clauses[1].removeprefix("embeds ")
        subject = Markup("The {}, with {},").format(_form(problem), _variables(problem))
        return Markup("{} {}{}{}.").format(subject, Markup(" and ").join(clauses), so_far, _ratio(known))
    clauses = [
        Markup("the {}, with {}, {}").format(_form(each), _variables(each), _outcome(embedding))
        for each, embedding in known
    ]
    chip = known[0][1].chip.title
    return Markup("On {} {}{}{}.").format(chip, Markup(" and ").join(clauses), so_far, _ratio(known))


def _form(problem: Problem) -> str:
    return form_named(problem.form).title


def _variables(problem: Problem) -> str:
    return counted(problem.variable_count, "variable")


def _outcome(embedding: Embedding) -> Markup:
    if embedding.found:
        return Markup("embeds in <b>{}</b>").format(counted(embedding.qubits, "qubit"))
    if embedding.status == "cannot_fit":
        return Markup("<b>cannot fit</b>")
    return Markup("<b>found no embedding{}</b>").format(
        " in the time" if embedding.status == "timed_out" else ""
    )


def _ratio(known: Sequence[tuple[Problem, Embedding]]) -> str:
    if len(known) < 2 or not all(embedding.found for _, embedding in known):
        return ""
    first, second = (embedding.qubits for _, embedding in known)
    if first == second:
        return ""
    ratio = second / first
    if ratio >= 1.1:
        return f": {ratio:.1f} times as many"
    return f": {percent(abs(ratio - 1))} {'more' if ratio > 1 else 'fewer'}"
