"""Samplers, and what their reads say about a QUBO."""
