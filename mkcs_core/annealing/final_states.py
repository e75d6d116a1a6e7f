"""The classical state that each level ends as."""

import numpy as np

from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.components import ClassicalLevels
from mkcs_core.annealing.results import FinalStates
from mkcs_core.annealing.sums import lowest_choices
from mkcs_core.qubo.states import states_of, wrong_slack_count


def final_states(anneal: Anneal, lowest: list[ClassicalLevels], count: int) -> FinalStates:
    """The lowest `count` states of the whole problem, from those of each component."""
    pieces = []
    for component, levels in zip(anneal.components, lowest, strict=True):
        energies, bits = levels.energies[None, :count], levels.bits[:count]
        own = states_of(component.problem, bits)
        wrong = wrong_slack_count(component.problem, bits) > 0
        pieces += [(energies, own, wrong, list(vertices)) for vertices in component.copies]
    sums, choices = lowest_choices([piece[0] for piece in pieces], count, points=1)
    states = np.zeros((sums.size, anneal.problem.graph.n, anneal.problem.k), dtype=np.int8)
    wrong_slacks = np.zeros(sums.size, dtype=bool)
    for (_, own, wrong, vertices), (choice,) in zip(pieces, choices, strict=True):
        states[:, vertices] = own[choice]
        wrong_slacks |= wrong[choice]
    return FinalStates(states, wrong_slacks)
