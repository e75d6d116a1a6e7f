"""Quantum annealing of small problems: schedules, the spectrum, its gaps, and the dynamics."""
