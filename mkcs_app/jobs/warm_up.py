"""What workers do before they are needed, so that no viewer waits for an import or a compiler."""

from importlib import import_module

from mkcs_app.jobs.job import Call

# In the order in which a first visitor needs them.
_MODULES = (
    "mkcs_core.exact.solve",
    "mkcs_core.qubo.verdict",
    "mkcs_core.graphs.files.read",
    "mkcs_core.annealing.spectrum",
    "mkcs_core.hardware.embedding",
    "mkcs_core.sampling.sample",
    "mkcs_core.sampling.emulated",
    "mkcs_app.formulations_page.cards",
)


def load_module(name: str) -> None:
    import_module(name)


def load_kernels() -> None:
    """Run every Numba kernel once: seconds the first time on a machine, and then from Numba's cache."""
    from mkcs_core.annealing.warmup import warm_up
    from mkcs_core.hardware.embedding import embed
    from mkcs_core.problem import Problem
    from mkcs_core.qubo.map_search import penalty_map

    embed(Problem("cycle:5"), "chimera")
    warm_up()
    penalty_map(Problem("cycle:13").graph, 2, "nonlinear")


IMPORTS = tuple(Call(load_module, (name,)) for name in _MODULES)
KERNELS = Call(load_kernels)
