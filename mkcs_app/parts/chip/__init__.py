"""Embeddings on a chip, for the Embedding and Sampling pages."""
