"""The true optimum α_k, found on the graph itself and never through a QUBO."""
