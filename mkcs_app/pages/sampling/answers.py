"""The sentence under the Sampling page's title."""

from collections.abc import Mapping

from markupsafe import Markup

from mkcs_app.pages.sampling.results import Result
from mkcs_app.pages.sampling.status import RunStatus
from mkcs_core.qubo.penalties.guarantee import guarantee
from mkcs_core.sampling.series import Plan
from mkcs_core.sampling.wording import read_share, warning_line

_SLIGHT_DECLINE = 0.9  # the share of the best success that is left


def answer(show: str, plans: Mapping[str, Plan], status: RunStatus) -> Markup:
    by_plan = {result.plan: result for result in status.results}
    if status.notice or not plans:
        title, text = status.notice or ("", "")
        return Markup("<b>{}.</b> {}").format(title, text)
    results = {value: by_plan[plan] for value, plan in plans.items()}
    first = next(iter(results.values()))
    if len(results) == 1:
        sentence = Markup("<b>{}:</b> {}").format(first.diagnosis.finding, first.diagnosis.evidence)
    else:
        sentence = {"forms": _forms, "penalty": _penalty, "chain": _chain}[show](results)
    sampler = first.run.method
    remarks = ["simulated"] * (sampler.on_chip and sampler.simulated)
    remarks += ["optimum unproved"] * (not all(result.run.optimum.proved for result in results.values()))
    remarks += ["first reads only"] * any(result.early for result in results.values())
    sentence = sentence.removesuffix(".") + (f" ({', '.join(remarks)})." if remarks else ".")
    return (
        sentence + Markup(" <b>{}</b>").format(warning)
        if (warning := warning_line(first.run.warnings))
        else sentence
    )


def _success(result: Result) -> Markup:
    return Markup("<b>{}</b>").format(read_share(result.run.ground.p))


def _forms(results: Mapping[str, Result]) -> Markup:
    (ahead, winner), *rest = sorted(results.items(), key=lambda entry: -entry[1].run.ground.p)
    if broken := [title for title, result in results.items() if result.run.optimum.broken]:
        verdict = f"Success is no solution in the broken {' and '.join(broken)}"
    elif winner.run.ground.low > rest[0][1].run.ground.high:
        verdict = f"The {ahead} beats the {' and the '.join(title for title, _ in rest)}"
    else:
        verdict = f"These reads do not tell the {'best ' * (len(rest) > 1)}two apart"
    others = Markup("").join(
        Markup(" and the {} in {}").format(title, _success(each)) for title, each in rest
    )
    return Markup("<b>{}:</b> the {} reached the optimum in {} of its reads{}.").format(
        verdict, ahead, _success(winner), others
    )


def _penalty(results: Mapping[str, Result]) -> Markup:
    # Without a guarantee, other states can share the optimum and would count as successes.
    sound = {c: result for c, result in results.items() if guarantee(result.run.problem) == "exact"}
    weak = [c for c, result in results.items() if result.diagnosis.cause == "weak_penalties"]
    where = "every penalty" if len(weak) == len(results) else ", ".join(weak)
    warning = f" At {where} the optimum is no maximum colouring." if weak else ""
    return _peak(sound or results, "a penalty of {}", "Large penalties hurt") + warning


def _chain(results: Mapping[str, Result]) -> Markup:
    weakest, result = next(iter(results.items()))
    breaks = result.run.chain_break_rate
    if result.run.chip is None or result.run.chip.embedding.max_chain == 1:
        return Markup("<b>Chain strength plays no part here:</b> every variable has a single qubit.")
    warning = f" At {weakest} times, {read_share(breaks)} of the chains break." if breaks else ""
    return _peak(results, "{} times the default strength", "Strong chains hurt") + warning


def _peak(results: Mapping[str, Result], place: str, decline: str) -> Markup:
    best = max(results, key=lambda value: results[value].run.ground.p)
    last = list(results)[-1]
    if not results[best].run.ground.hits:
        return Markup("<b>No setting reached the optimum</b> in any read.")
    if results[best].run.ground.low <= results[last].run.ground.high:
        return Markup("<b>No clear decline:</b> success is {} at best, and {} at {}.").format(
            _success(results[best]), _success(results[last]), place.format(last)
        )
    if results[last].run.ground.p > _SLIGHT_DECLINE * results[best].run.ground.p:
        decline = "Only a slight decline"
    return Markup("<b>{}:</b> success falls from {} at {} to {} at {}.").format(
        decline, _success(results[best]), place.format(best), _success(results[last]), last
    )
