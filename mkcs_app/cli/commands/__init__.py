"""The table of subcommands.

Each is a module here with `add_arguments(parser)` and `run(args) -> Report`, imported only when it
is used. Its docstring is the description in its `--help`.
"""

COMMANDS = {
    "graph": "read a graph and report its size and what was assumed",
    "solve": "find α_k and a best colouring, with a proof or bounds",
    "qubo": "write the QUBO of a problem",
    "penalties": "judge c1 and c2, for all graphs and for this one",
    "spectrum": "compute the annealing spectrum and its minimum gap",
    "evolve": "simulate one closed-system anneal",
    "embed": "embed the QUBO on Chimera, Pegasus or Zephyr",
    "sample": "run a sampler and report its time to solution",
    "fetch": "fetch a QPU's answer after a lost connection, without paying again",
    "formulations": "compare the clique, cut and stable-set QUBOs on a graph",
    "study": "run the paper's gap, embedding or time-to-solution study",
    "tour": "write a tour as one web page that works offline",
}
