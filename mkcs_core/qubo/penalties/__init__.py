"""Which penalties are safe: the paper's guarantee, a graph's penalty map, and the searches behind it."""
