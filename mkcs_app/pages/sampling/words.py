"""The Sampling page's fixed texts."""

QUESTION = "Does a sampler find the optimum?"

MATHEMATICS = r"""
Samplers minimise the **energy** $-H$, so in the paper's forms a colouring of $m$ vertices has energy $-m$.

The **success probability** $p$ is the share of reads at the true optimum of the QUBO, slacks included,
and never at the best energy that happened to be seen. Discarded reads count as failures.
Intervals are Wilson's, at 95%. The time to solution is

$$\mathrm{TTS} = t_\text{run}\,\max\left(1, \frac{\ln(1 - 0.95)}{\ln(1 - p)}\right).$$

For $p = 0$ there is only a lower bound. $t_\text{run}$ is the anneal time on a QPU and, nominally,
on the emulated annealer. For the other samplers it is the measured time of one read.

The **emulated annealer** spreads each variable over its chain, scales everything into the chip's ranges,
and adds random errors to every field and coupler. It cools by Metropolis flips of qubits and of whole chains,
but only until the **freeze-out**, where a real chip's qubits stop following the schedule $B(s)$:

$$\beta = \frac{B(s^*)}{2 k_B T}.$$

That point is fitted to recorded runs. It comes earlier with long chains, and on Advantage later in a longer
anneal; a real 2000Q gains little from more time, and the emulated one nothing. Each chain is then read by
majority vote. Large penalties and strong chains force a small scale, at which heat drowns the reward for
one vertex.

It is classical, and leaves out the gap, crosstalk and readout errors.
"""
