"""Terms of the field, explained where they first appear in a text."""

import re

from markupsafe import Markup, escape

_TERMS = {
    r"N-QUBO": "The nonlinear QUBO: each forbidden pair of bits is multiplied and charged a penalty. "
    "It needs one bit for each vertex and colour.",
    r"L-QUBO": "The linear QUBO: each constraint becomes an equation with a slack bit, and its error is "
    "squared. It needs extra bits for every edge and vertex.",
    r"QUBOs?": "Quadratic unconstrained binary optimisation: choose bits to optimise a sum of single bits "
    "and products of two. It is the one kind of problem that an annealer takes.",
    r"slacks?": "An extra bit that turns “at most 1” into “exactly 1”, so that the error can be squared.",
    r"chains?": "Several connected qubits, coupled strongly so that they act as one variable. "
    "A chain is broken when its qubits disagree.",
    r"gap": "The energy between the ground state and the first level that does not end among the lowest. "
    "The time that an anneal needs grows like one over its minimum, squared.",
    r"time to solution": "How long the sampler must be repeated to see an optimum with 95% probability.",
    r"embed(?:ding|dings|ded|s)": "A map from variables to chains of qubits, such that any two variables "
    "that interact meet at a coupler of the chip.",
    r"(?:in)?feasible": "A state is feasible if no vertex holds two colours and no edge joins two vertices "
    "of one colour.",
    r"freeze-out": "The point of an anneal after which heat can no longer move the state between levels.",
    r"kT": "The heat's typical energy: 0.32 GHz at 15.4 mK. Levels within a few kT of the lowest fill up.",
    r"Algorithm 1": "The paper's repair: drop colours, in order, until the state is feasible.",
}
_PATTERN = re.compile(r"<[^>]*>|(?<![\w-])(?:" + "|".join(f"({term})" for term in _TERMS) + r")\b", re.I)
_MEANINGS = tuple(_TERMS.values())


def explained(text: str, seen: set[int] | None = None) -> Markup:
    """The text as HTML, with a tooltip on the first use of each term that is not in `seen`."""
    seen = set() if seen is None else seen

    def mark(match: re.Match[str]) -> str:
        if match.lastindex is None or match.lastindex in seen:
            return match[0]
        seen.add(match.lastindex)
        return f'<dfn tabindex="0" data-tip="{escape(_MEANINGS[match.lastindex - 1])}">{match[0]}</dfn>'

    return Markup(_PATTERN.sub(mark, escape(text)))
