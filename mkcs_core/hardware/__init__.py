"""Annealer chips, and embeddings of a QUBO on them."""
