"""The classical state that each level ends as."""

import numpy as np

from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.results import FinalStates
from mkcs_core.annealing.sums import lowest_choices
from mkcs_core.qubo.states import states_of, with_best_slacks


def final_states(anneal: Anneal, count: int) -> FinalStates:
    pieces = []
    for component in anneal.components:
        energies, problem = component.energies, component.problem
        lowest = np.argpartition(energies, min(count, len(energies)) - 1)[:count]
        bits = lowest[:, None] >> np.arange(component.qubits) & 1
        own = states_of(problem, bits)
        wrong = (bits != [with_best_slacks(problem, x) for x in own]).any(axis=1)
        pieces += [(energies[lowest][None], own, wrong, list(vertices)) for vertices in component.copies]
    sums, choices = lowest_choices([piece[0] for piece in pieces], count, points=1)
    states = np.zeros((sums.size, anneal.problem.graph.n, anneal.problem.k), dtype=np.int8)
    wrong_slacks = np.zeros(sums.size, dtype=bool)
    for (_, own, wrong, vertices), (choice,) in zip(pieces, choices, strict=True):
        states[:, vertices] = own[choice]
        wrong_slacks |= wrong[choice]
    return FinalStates(states, wrong_slacks)
