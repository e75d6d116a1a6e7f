"""What workers do before they are needed, so that no viewer waits for an import or a compiler."""

from importlib import import_module

from mkcs_app.jobs.job import Call

# In the order in which a first visitor needs them.
_MODULES = (
    "mkcs_core.exact.solve",
    "mkcs_core.qubo.penalties.verdict",
    "mkcs_core.graphs.files.read",
    "mkcs_core.graphs.layout",
    "mkcs_core.annealing.spectrum",
    "mkcs_core.hardware.embedding",
    "mkcs_core.annealing.dynamics.evolution",
    "minorminer.busclique",
    "mkcs_app.pages.sampling.work",
    "mkcs_core.sampling.emulator.reads",
    "mkcs_app.pages.formulations.cards",
)


def load_module(name: str) -> None:
    import_module(name)


def load_kernels() -> None:
    """Run every Numba kernel once: seconds the first time on a machine, and then from Numba's cache."""
    from mkcs_core.annealing.eigensolver.kernels.warm_up import warm_up
    from mkcs_core.problem import Problem
    from mkcs_core.qubo.penalties.optimum import compile_kernels
    from mkcs_core.sampling.sample import sample

    sample(Problem("cycle:5"), "emulated", reads=1, topology="chimera")
    warm_up()
    compile_kernels()


IMPORTS = tuple(Call(load_module, (name,)) for name in _MODULES)
# OR-Tools brings pandas and PyArrow, a third of a warm worker, and small problems do without it.
LARGE_IMPORT = Call(load_module, ("mkcs_core.exact.cp_sat",))
KERNELS = Call(load_kernels, variant="for its effect")
