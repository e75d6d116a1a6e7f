"""The paper's three experiments: their grids, how they run and resume, and what they show.

A *cell* is one point of a figure, a *trial* one observation in it, and a *task* one computation, which trials
on isomorphic graphs share in the gap study. A task's seed comes from the task alone, so results do not depend
on the workers or their order. Cheap tasks run first, and new points before further repeats.

The time limit counts processor time. Only a run that it stops, or an estimated gap, can differ between
machines with the same platform and library versions.
"""
