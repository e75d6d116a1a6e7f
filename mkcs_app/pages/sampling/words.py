"""The Sampling page's fixed texts."""

QUESTION = "Does a sampler find the optimum?"

NOT_MODELLED = "Not modelled: tunnelling, the gap, freeze-out, crosstalk."

MATHEMATICS = r"""
Samplers minimise the **energy** $-H$, so a colouring of $m$ vertices has energy $-m$.

The **success probability** $p$ is the share of reads at the true optimum of the QUBO, slacks included,
and never at the best energy that happened to be seen. Intervals are Wilson's, at 95%. The time to solution is

$$\mathrm{TTS} = t_\text{run}\,\max\left(1, \frac{\ln(1 - 0.95)}{\ln(1 - p)}\right).$$

For $p = 0$ there is only a lower bound. $t_\text{run}$ is the 20 µs of an anneal on a QPU and, nominally,
on the emulated annealer. For the other samplers it is the measured time of one read.

The **emulated annealer** spreads each variable over its chain, scales everything into the chip's ranges,
adds random errors to every field and coupler, cools to the chip's temperature by Metropolis sweeps, and
reads each chain by majority vote. Large penalties and strong chains force a small scale, at which noise and
heat drown the reward for one vertex.

It is classical. It leaves out tunnelling and the gap, the real anneal time, early freeze-out, crosstalk
and readout errors. Its trends resemble a QPU's; its numbers predict no machine's.
"""
