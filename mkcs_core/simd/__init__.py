"""Sixteen numbers at a time in vector registers, for the exact engine and the emulated annealer."""
