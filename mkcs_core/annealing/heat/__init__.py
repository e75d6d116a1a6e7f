"""An anneal with heat: the populations of the levels, under the Pauli form of the adiabatic master equation.

Albash, Boixo, Lidar and Zanardi, New J. Phys. 14, 123016 (2012).

`blocks` has the exact engine find a component's eigenvectors at the points that `grid` picks. `rungs` reads
the levels and their couplings off them, and `ladder` follows those from point to point. None of that depends
on how s runs with time, so it is kept.
`master_equation` moves populations along a ladder, and `model` does so for a whole problem.
`anneal_with_heat` serves `evolve`; `compact` and `heat_sweep` serve the Spectrum page.
"""
