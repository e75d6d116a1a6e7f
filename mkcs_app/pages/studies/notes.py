"""How each study is computed, as Markdown."""

_RULE = (
    "A claim *holds* if nine in ten of its checks pass, and *does not hold* if nine in ten fail. "
    "The problem in the left rail plays no part in a study."
)

NOTES = {
    "gap": r"""
$$\Delta_{\min} = \min_s \big(E_d(s) - E_0(s)\big)$$, where $d$ levels end within 1 GHz of the lowest.

A box shows the median, the quartiles and the extremes. Isomorphic graphs have the same gap, so each class
is solved once. **Exact weights** gives a class with $m$ edges and $\ell$ labellings the weight
$\ell\,p^m(1-p)^{\binom n2-m}$, which leaves no sampling error.

The L-QUBO with $k = 2$ is past the paper. Above 22 connected qubits its gaps are estimates, and the mean
carries their error bar.

Each test sets a mean gap $\mu$ against a baseline $\mu_0$ with average $\bar\Delta_0$, one-sided at 95%.
Test 1 rejects $\mu \ge \mu_0 - \delta\bar\Delta_0$ for the L-QUBO against the N-QUBO. Tests 2 and 3 reject
$\mu \ge \mu_0 + \delta\bar\Delta_0$ for larger penalties against $c = 1$. The table gives the $\delta$ at
which Welch's unpaired test turns, as the paper's appears to: a 95% bound, not the difference of the means.
With exact weights it is the bound for a typical sample of the paper's 100 graphs.

Trends compare with the paper's, but not values in GHz: its figures use another schedule and scale, and
no vertex slacks for $k = 1$. We keep those slacks, at $c_2 = 1$.
"""
    + f"\n{_RULE}",
    "embedding": r"""
Each run is minorminer with its default settings, on an ideal chip: Chimera has 2,048 qubits and Pegasus
5,640. The paper's chips had 2,041 and 5,510 working.

The N-QUBO has $nk$ variables and the L-QUBO $nk + k|E| + n$.

Means are over the runs that found an embedding. A cross counts those that did not: the problem cannot fit,
or minorminer gave up. An hourglass stands where our time limit stopped the search, which does not show that
there is no embedding. Point at a mark to see its limit. Where there is no mark, no run was made.
"""
    + f"\n{_RULE}",
    "tts": r"""
$$\mathrm{TTS} = t_\mathrm{run}\,\dfrac{\ln(1-0.95)}{\ln(1-p)}$$, and at least one run.

$p$ is the share of reads at the proved optimum. $t_\mathrm{run}$ is 20 µs on the emulated annealer, and the
measured time of a read on a classical sampler. If half the graphs of a size never hit the optimum, their
median is only a lower bound, and stands as a triangle in the band above the scale. Two points are a *pair* if
they differ only in the thing compared. A pair is undecided if both tie, or if the smaller is only a bound.

**The authors' rule** counts the reads at the lowest energy *seen*, with the largest QUBO coefficient
as the chain strength. Some read is always lowest, so 1,000 reads never give more than 60 ms, even if none
is optimal.

The emulated annealer is fitted to runs recorded on a 2000Q and an Advantage, all of the N-QUBO with $k = 1$.
Even on those, its success is several times off from 35 vertices up. It has no quantum dynamics, so read its
simulated times as trends.
"""
    + f"\n{_RULE}",
}
