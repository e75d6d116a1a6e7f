"""The exact engine: a block eigensolver that keeps one subspace for the whole anneal.

From the top down: `solve` runs it. `decomposition` splits the problem into components and sectors.
`level_solver` gathers their levels, and `sector_solver` decides when one sector's are good enough.
`subspace` holds a sector's vectors, `enrichment` adds to them, and `kernels/` applies H.
"""
