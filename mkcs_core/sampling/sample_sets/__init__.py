"""Reads that were taken elsewhere or earlier, as dimod sample sets."""
