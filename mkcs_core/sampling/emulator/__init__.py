"""The emulated annealer: its model, its fitted constants and its compiled sweeps."""
