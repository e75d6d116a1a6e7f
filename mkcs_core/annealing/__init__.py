"""Quantum annealing, simulated: the spectrum, its gaps, and the dynamics.

Start at `spectrum.py`. It turns a problem into an `Anneal`, hands that to an engine, and returns the
types of `results.py`. An engine is a folder: `eigensolver/` is the exact one.
"""
