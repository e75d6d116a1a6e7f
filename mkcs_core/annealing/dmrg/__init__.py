"""The approximate engine: block DMRG, whose cost follows entanglement rather than 2^n.

From the top down: `solve` runs an `estimate`, and `refinement` decides where more work helps. `curves` holds
one component's levels as `anchors`, a few points that are solved, and `intervals` between them.
`block_state` is the matrix-product state of one anchor; `sweep` and `centre` improve it, and `readout`
samples from it. `chain` lays the qubits out in the order that `ordering` finds. `classical` finds the
levels at s = 1.
"""
