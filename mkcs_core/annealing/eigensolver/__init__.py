"""The exact engine: a block eigensolver that keeps one subspace for the whole anneal.

From the top down: `solve` runs it. `decomposition` splits the problem into components and sectors.
`level_solver` gathers their levels, and `sector_solver` decides when one sector's are good enough.
`subspace` holds a sector's vectors, `enrichment` adds to them, and `kernels/` applies H.

1. Components are solved on their own, isomorphic ones once, and their levels are added.
2. Commuting symmetries of order two split H into up to 64 sectors. Small ones are diagonalised whole.
3. Each other sector keeps a subspace of about 20 vectors a level. It starts from random vectors, so it holds
   every copy of a degenerate level; `scipy.sparse.linalg.eigsh` drops some.
4. The vectors with the longest residuals pass through a Chebyshev filter and join the subspace. The filter
   damps states of high energy, so its cost does not grow with the penalties. It runs on 16 vectors at once,
   in single precision unless the penalties are very large.
5. The minimum is searched on the gap itself (`gap_search`).

A level with residual r is within r of an eigenvalue, and within r²/δ if the levels left out lie δ above it.
Residuals are known to about 5%. Work goes on until this bound is 0.01 GHz for every level at every point, and
0.001 GHz for each gap at its minimum. Otherwise the result says that it has not converged.
"""
