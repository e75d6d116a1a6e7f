"""What the Spectrum page says."""

from collections.abc import Sequence
from itertools import pairwise

from markupsafe import Markup

from mkcs_app.pages.spectrum.curves import SpectrumResults
from mkcs_app.pages.spectrum.settings import Pin
from mkcs_app.reports.gaps import chosen_gap, gap_text, place_text
from mkcs_core.annealing.dynamics.result import Evolution
from mkcs_core.annealing.results import Gap, Spectrum
from mkcs_core.penalty import format_penalty
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named
from mkcs_core.qubo.penalties.penalty_map import Outcome
from mkcs_core.wording import counted, percent, share_with_error

QUESTIONS = {
    "levels": "Where does the anneal get hard?",
    "dynamics": "How slow is slow enough?",
    "penalty": "Do larger penalties widen the gap?",
    "heat": "What does heat do to a slow anneal?",
    "heat_penalty": "Why do larger penalties slow a real machine?",
}
_GOOD_ENOUGH = 0.9
# With larger relative errors, the ratio of two squared gaps has not earned a figure.
_ROUGH_ERROR = 0.05

MATHEMATICS = r"""
The annealer turns a transverse field down and the problem up, as $s$ goes from 0 to 1:
$$
H(s) = -\frac{A(s)}{2}\sum_q \sigma^x_q + \frac{B(s)}{2}\,H_f
$$
$H_f$ is the energy $-H$ of the QUBO in Ising form, without its constant. Energies are in GHz.

**The gap.** Several best colourings make the final ground level degenerate, so $E_1 - E_0$ closes at
$s = 1$ and does no harm. The $d$ levels that end within $\varepsilon$ of the lowest therefore all
count as ground:
$$
\Delta(s) = E_d(s) - E_0(s), \qquad \Delta_{\min} = \Delta(s^*) = \min_s \Delta(s)
$$
Just above a penalty of 1, infeasible states end within $\varepsilon$ too, so $d$ and $\Delta_{\min}$ jump
as a slider moves.

**The symmetric gap.** The anneal starts in the uniform superposition, and so never leaves the states that
swapping colours or mapping the graph onto itself leaves unchanged. The same rule among those levels alone
gives the symmetric gap.

**Estimates.** Past about 16 qubits the levels are first estimated as matrix-product states (DMRG), which
keep only the strongest entanglement. The error bar comes from how the levels move as more is kept. Past 22
qubits the dynamics are estimated too, within a few hundred states made from those.

**The dynamics.** For an anneal of $T$ nanoseconds,
$$
i\,\frac{d\psi}{dt} = 2\pi\,H(t/T)\,\psi
$$
Success is the final probability of the QUBO's exact optima. The time needed grows like
$1/\Delta_{\min}^2$, drawn here as $(1\,\mathrm{GHz})/\Delta_{\min}^2$. This is a closed system; a
hardware anneal of 20 µs is not, as heat and noise act on it long before it ends.
"""

HEAT_MATHEMATICS = r"""
Over microseconds a chip loses its phases, and trades energy with its surroundings. What is left to follow
is the population $p_n$ of each level of $H(s)$, with a bath on every qubit:
$$
\frac{dp_n}{dt} = \sum_m \left(W_{nm}\,p_m - W_{mn}\,p_n\right), \qquad
W_{nm} = \kappa \sum_q \left|\langle n|\sigma^z_q|m\rangle\right|^2 \frac{\omega}{1 - e^{-\omega/kT}}
$$
Here $\omega = E_m - E_n$ is in GHz, $t$ in ns, and $kT$ is 0.021 GHz for each mK. A forward anneal starts
in the Gibbs state. Success is the final probability of the QUBO's exact optima.

**Freeze-out.** As the transverse field fades, the bath can no longer turn one state into another. The mark
stands where the level that the state is in decides nine tenths of its chance of success. A pause helps
only shortly before that: earlier it is forgotten, and later nothing moves.

**Crossings.** Where two levels come within $\Delta$ at $v$ GHz/ns, a population keeps its place in their
order with the Landau–Zener probability $1 - e^{-\pi^2\Delta^2/v}$, and otherwise keeps its state. The
*ideal* anneal has only this, with $\kappa = 0$.

**Penalties.** A chip scales the problem down until its largest term fits. A larger penalty so shrinks the
reward for a vertex, while $kT$ stays as it is.

**How far to trust it.** Every result is simulated. Only the low levels are followed, and the error shown
comes from leaving out a third of those. The bath coupling $\kappa$ is known to about a factor of ten, from
one problem on one chip. The model has no chains and no control noise.
"""


def answer(
    panel: str, kind: str, own: SpectrumResults, other: SpectrumResults | None, names: tuple[str, str]
) -> str:
    result, qubits = own.spectrum, own.request.problem.variable_count
    if own.refusal:
        what = "for its dynamics to be simulated" if panel == "dynamics" else "to simulate"
        return f"This QUBO has {counted(qubits, 'qubit')}, and is too large {what}."
    if not qubits:
        return "A graph without vertices needs no qubits, so there is nothing to anneal."
    if own.failed:
        return "There is no answer, as its computation did not succeed."
    if result is None or (panel == "dynamics" and (own.waiting or not own.anneals)):
        state = "is being estimated" if own.sharpening else "has yet to be computed"
        return f"{counted(qubits, 'qubit')}, so {_states(qubits)} states. The answer {state}."
    if result.coarse and not result.gap.estimated:
        sketch = "" if result.gap.value is None else f" So far the gap is about {result.gap.value:.1f} GHz."
        return f"These curves are rough, and still being refined.{sketch}"
    if panel == "dynamics":
        return _dynamics_answer(own, other, names)
    gap, rival = chosen_gap(result, kind), chosen_gap(other.spectrum, kind) if other else None
    if gap and rival and gap.value and rival.value and other and other.request != own.request:
        text = _comparison(gap, rival, names)
    elif result.gap.estimated and (gap is None or gap.value is None):
        text = _no_estimate(own, kind)
    else:
        text = _gap_answer(result, kind)
    if result.converged or result.gap.estimated:
        return text
    return Markup("<b>Not converged</b>: errors may reach {:.2g} GHz. {}").format(result.largest_error, text)


def with_caution(text: str, problem: Problem, outcome: Outcome) -> str:
    """An answer about a QUBO whose verdict on this graph is `outcome`."""
    if outcome == "broken":
        caution = "Broken QUBO: success is no solution."
    elif outcome != "exact" and form_named(problem.form).is_custom:
        caution = "Success may be no solution."
    else:
        return text
    return Markup("<b>{}</b> {}").format(caution, text)


def is_coming(curves: SpectrumResults) -> bool:
    return curves.sharpening and not (curves.spectrum and curves.spectrum.gap.out_of_reach)


def _no_estimate(own: SpectrumResults, kind: str) -> Markup:
    assert own.spectrum
    if kind == "symmetric":
        return Markup("This is an <b>estimate</b>, and only an exact result has the symmetric gap.")
    start = Markup("This is an <b>estimate</b> of the anneal, for {}.").format(
        counted(own.spectrum.qubits, "qubit")
    )
    if is_coming(own):
        return start + " The gap follows once it is sharp enough to use."
    return start + Markup(" There is <b>no gap</b> to show: {}.").format(own.spectrum.gap.reason)


def curve_names(own: Problem, other: Problem | None, comparison: Pin | str) -> tuple[str, str]:
    """Each curve is named by what sets it apart."""
    if other is None:
        return form_named(own.form).title, ""
    if not isinstance(comparison, Pin):
        return form_named(own.form).title, form_named(other.form).title

    def title(problem: Problem) -> str:
        both_custom = form_named(own.form).kind == form_named(other.form).kind
        return problem.form if both_custom else form_named(problem.form).title

    def name(problem: Problem) -> str:
        c1, c2 = format_penalty(problem.c1), format_penalty(problem.c2)
        both = f"c1 = c2 = {c1}" if c1 == c2 else f"c1 = {c1}, c2 = {c2}"
        penalties = f"c1 = {c1}" if own.c2 == other.c2 else both
        return penalties if own.form == other.form else f"{title(problem)}, {penalties}"

    return name(own), f"{name(other)} (pinned)"


def no_comparison(other: Problem, refusal: str) -> str:
    return f"No {form_named(other.form).title} to compare with. {refusal}"


def _gap_answer(result: Spectrum, kind: str) -> Markup:
    gap, d, epsilon = chosen_gap(result, kind), result.gap.level, f"{result.epsilon:g}"
    if gap is None or gap.value is None:
        which = "level that the anneal can reach" if kind == "symmetric" else "level"
        return Markup(
            "Every {} ends within ε = {} GHz of the lowest, so there is <b>no gap</b> to report."
        ).format(which, epsilon)
    where = Markup("{}, at {}").format(_bold(gap), place_text(gap))
    if kind == "symmetric":
        return Markup(
            "The symmetric gap narrows to {}. Symmetry keeps the anneal out of the faint levels, "
            "so this is the gap that it really meets."
        ).format(where)
    if kind == "textbook" and gap.value == 0:
        return Markup(
            "E<sub>1</sub> − E<sub>0</sub> <b>closes to 0</b>, since {:,} states tie for the optimum. "
            "Ending in any of them is a success, so this gap says nothing about how hard the anneal is."
        ).format(result.optima)
    if kind == "textbook":
        return Markup("The textbook gap E<sub>1</sub> − E<sub>0</sub> narrows to {}.").format(where)
    if d == 1:
        why = Markup("One state alone ends lowest, so it is the plain E<sub>1</sub> − E<sub>0</sub>.")
    elif d == result.optima:
        why = Markup(
            "It is measured to level d = {0:,}: the {0:,} levels below all end as optima of the QUBO, "
            "so slipping into one of them is still a success."
        ).format(d)
    else:
        why = Markup(
            "It is measured to level d = {0:,}: the {0:,} levels below end within ε = {1} GHz and count as "
            "ground, though only {2:,} {3}."
        ).format(d, epsilon, result.optima, "is an optimum" if result.optima == 1 else "are optima")
    return Markup("The gap narrows to Δ<sub>min</sub> = {}. {}").format(where, why)


def _comparison(gap: Gap, rival: Gap, names: tuple[str, str]) -> Markup:
    assert gap.value and rival.value
    text = Markup("The gap narrows to {} for {}, and to {} for {}. ").format(
        _bold(gap), names[0], _bold(rival), names[1]
    )
    estimated = gap.estimated or rival.estimated
    if estimated and abs(gap.value - rival.value) <= gap.error + rival.error:
        return text + "Their error bars overlap."
    ratio = (max(gap.value, rival.value) / min(gap.value, rival.value)) ** 2
    if ratio < 1.02:
        return text + Markup("By the 1/Δ<sub>min</sub>² rule they need the same time.")
    slower = "the first" if gap.value < rival.value else "the second"
    times = f"{ratio:.2f}" if ratio < 10 else f"{ratio:,.0f}"
    if estimated:
        if gap.error / gap.value + rival.error / rival.value > _ROUGH_ERROR:
            return text + Markup("By the 1/Δ<sub>min</sub>² rule, {} needs longer.").format(slower)
        times = f"about {_rough(ratio)}"
    return text + Markup("By the 1/Δ<sub>min</sub>² rule, {} needs {} times as long.").format(slower, times)


def _dynamics_answer(own: SpectrumResults, other: SpectrumResults | None, names: tuple[str, str]) -> Markup:
    assert own.spectrum
    text, gap, needed = _success(own), own.spectrum.gap.value, _time_needed(own.known_anneals)
    if other and other.anneals and not other.waiting and other.request != own.request:
        text = Markup("{} for {}; it {} for {}").format(text, names[0], _success(other), names[1])
    elif gap and needed and needed > own.known_anneals[0].time_ns:
        text += Markup(", which is {} times the scale 1/Δ<sub>min</sub>² = {} ns").format(
            _rough(needed * gap**2, _figures(own)), _rough(gap**-2)
        )
    settled = all(anneal.converged or anneal.estimated for anneal in own.anneals)
    return Markup(
        "{}Success {}. This is a simulated closed system; "
        "a 20 µs anneal on hardware also meets heat and noise."
    ).format("" if settled else Markup("<b>Not converged.</b> "), text)


def _success(results: SpectrumResults) -> Markup:
    anneals, slowest = results.known_anneals, results.anneals[-1]
    if not anneals:
        if results.sharpening:
            return Markup("is still being estimated")
        return Markup("has <b>no estimate</b> even at {:g} ns, since {}").format(
            slowest.time_ns, slowest.reason
        )
    needed, last = _time_needed(anneals), anneals[-1]
    assert last.success is not None
    remark = " (estimated)" if last.estimated else ""
    if needed is None:
        share = share_with_error(last.success, last.error) if last.estimated else percent(last.success)
        return Markup("is only <b>{}</b>{} after {:g} ns").format(share, remark, last.time_ns)
    if needed == results.anneals[0].time_ns:
        return Markup("is above {:.0%} <b>at every anneal time</b>{}").format(_GOOD_ENOUGH, remark)
    if needed == anneals[0].time_ns:
        return Markup("is above {:.0%} by <b>{:g} ns</b>{}").format(_GOOD_ENOUGH, needed, remark)
    return Markup("reaches {:.0%} at about <b>{} ns</b>{}").format(
        _GOOD_ENOUGH, _rough(needed, _figures(results)), remark
    )


def _figures(results: SpectrumResults) -> int:
    return 1 if results.anneals[0].estimated else 2


def _time_needed(anneals: Sequence[Evolution]) -> float | None:
    """From when on success stays good enough, interpolated on the logarithmic axis."""
    points = [(anneal.time_ns, anneal.success or 0.0) for anneal in anneals]
    if not points or points[-1][1] < _GOOD_ENOUGH:
        return None
    for (later, after), (earlier, before) in pairwise(reversed(points)):
        if before < _GOOD_ENOUGH:
            return float(earlier * (later / earlier) ** ((_GOOD_ENOUGH - before) / (after - before)))
    return points[0][0]


def _rough(value: float, figures: int = 2) -> str:
    return f"{float(f'{value:.{figures}g}'):,g}"


def _bold(gap: Gap) -> Markup:
    return Markup("<b>{}</b>{}").format(gap_text(gap), " (estimated)" if gap.estimated else "")


def _states(qubits: int) -> str:
    return f"{2**qubits:,}" if qubits <= 30 else f"2^{qubits}"
