"""The approximate engine: block DMRG, whose cost follows entanglement rather than 2^n.

From the top down: `solve` runs an `estimate`, and `refinement` decides where more work helps. `curves` holds
one component's levels as `anchors`, a few points that are solved, and `intervals` between them.
`block_state` is the matrix-product state of one anchor; `sweep` and `centre` improve it, and `readout`
samples from it. `chain` lays the qubits out as `lineup` finds best. `classical` finds the
levels at s = 1, and `band` how many of them to follow. `totals` adds the components up.

An estimate goes through these steps:

1. Counting. The lowest classical states give d, the final levels, and seeds for the search (`band`).
2. The chain. Each connected component's qubits are lined up so that few couplers cross any cut (`chain`).
3. Anchors. About a dozen points are solved in two passes, one from each end of the anneal (`curves`).
4. Between anchors, each one's levels give a small matrix for H at any s, and the two are blended
   (`intervals`).
5. Sharpening. Wherever the gap may be lowest, anchors are added, also beyond the outermost, and swept with
   an ever larger bond (`refinement`).

`chain` says how to read the diagrams, and names the legs of the arrays.
"""
