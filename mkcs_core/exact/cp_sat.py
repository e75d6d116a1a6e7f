"""OR-Tools' CP-SAT on a clique model. Strong on large sparse or structured graphs."""

import math
import threading
import time
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue
from typing import Any

from ortools.sat.python import cp_model

from mkcs_core import limits
from mkcs_core.exact.greedy import grow_clique
from mkcs_core.exact.part import Part, members


class BackgroundSolver:
    """Takes the parts one by one in a thread, beside the other searches: CP-SAT releases the GIL.

    Only `collect`, called by the owner of the parts, changes them.
    """

    def __init__(self, parts: list[Part], deadline: float) -> None:
        self._parts = parts
        self._deadline = deadline
        self._findings: SimpleQueue[Callable[[], None]] = SimpleQueue()
        self._current: tuple[Part, Any] | None = None
        self._stopped = False
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def collect(self) -> None:
        while not self._findings.empty():
            self._findings.get()()
        if (current := self._current) and (self._stopped or current[0].proved):
            current[1].stop_search()

    def stop(self) -> None:
        self._stopped = True
        while self._thread.is_alive():
            self.collect()  # repeated, since a request made just before a search starts is lost
            self._thread.join(0.005)
        self.collect()

    def _run(self) -> None:
        for done, part in enumerate(self._parts):
            if not part.proved and (cliques := self._edge_cliques(part)):
                self._solve(part, cliques, (self._deadline - time.monotonic()) / (len(self._parts) - done))

    def _edge_cliques(self, part: Part) -> list[int] | None:
        """Maximal cliques that cover every edge, or None if the model would be too large."""
        uncovered, cliques, literals = list(part.adjacent), [], 0
        for v in range(part.n):
            while uncovered[v]:
                u = uncovered[v].bit_length() - 1
                clique = grow_clique(part, 1 << u | 1 << v, part.adjacent[u] & part.adjacent[v])
                cliques.append(clique)
                literals += part.k * clique.bit_count()
                if self._stopped or literals > limits.MAX_CP_SAT_LITERALS:
                    return None
                for w in members(clique):
                    uncovered[w] &= ~clique
        return cliques

    def _solve(self, part: Part, cliques: list[int], seconds: float) -> None:
        model, x = _model(part, cliques)
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = max(seconds, 0.0)
        solver.parameters.num_workers = 1
        # On these models unsatisfiable cores tighten the bound sooner than linear relaxations do.
        solver.parameters.linearization_level = 0
        solver.parameters.optimize_with_core = True
        solver.parameters.catch_sigint_signal = False
        solver.best_bound_callback = partial(self._report_bound, part)
        self._current = (part, solver)
        if self._stopped:
            return
        status = solver.solve(model)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            classes = [sum(solver.value(x[v][r]) << v for v in range(part.n)) for r in range(part.k)]
            self._findings.put(partial(part.offer, classes))
            self._report_bound(part, solver.best_objective_bound)

    def _report_bound(self, part: Part, bound: float) -> None:
        self._findings.put(partial(part.limit, math.floor(min(bound, part.n) + 1e-6), "CP-SAT"))


def _model(part: Part, cliques: list[int]) -> tuple[Any, list[list[Any]]]:
    model: Any = cp_model.CpModel()
    colors = range(part.k)
    x = [[model.new_bool_var("") for _ in colors] for _ in range(part.n)]
    kept = [model.new_bool_var("") for _ in range(part.n)]
    for v in range(part.n):
        model.add_exactly_one([*x[v], ~kept[v]])
    for clique in cliques:
        vertices = list(members(clique))
        for r in colors:
            model.add_at_most_one(x[v][r] for v in vertices)
        if len(vertices) > part.k > 1:
            model.add(sum(kept[v] for v in vertices) <= part.k)

    # Colours are interchangeable. Renaming them gives the i-th vertex of one clique colour i or none,
    # as long as the clique has at most k vertices.
    anchors = list(members(max(cliques, key=int.bit_count)))[: part.k]
    for own, v in enumerate(anchors):
        for r in colors:
            if r != own:
                model.add(x[v][r] == 0)

    classes = [*part.classes, *[0] * (part.k - len(part.classes))]
    for own, v in enumerate(anchors):
        held = next((r for r in colors if classes[r] >> v & 1), own)
        classes[own], classes[held] = classes[held], classes[own]
    for v in range(part.n):
        model.add_hint(kept[v], any(vertex_set >> v & 1 for vertex_set in classes))
        for r in colors:
            model.add_hint(x[v][r], bool(classes[r] >> v & 1))
    model.maximize(sum(kept))
    return model, x
