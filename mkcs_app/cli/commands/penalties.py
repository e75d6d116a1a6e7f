"""Judge the penalties c1 and c2: what holds for all graphs, and what happens on this one.

examples:
  mkcs penalties petersen -k 1 --c1 2/3
  mkcs penalties cycle:5 --c1 0.8 --html map.html
  mkcs penalties cycle:5 --form "x*y; (m-1)^2"

keys of --json:
  guarantee             on all graphs: exact, repair or none
  rests_on              the paper's result behind it, or the four rules for a form of your own
  breaking_graph        the name of a graph that breaks the form, or null
  guaranteed_region     the penalties that are exact on all graphs, written like safe_region
  on_this_graph         exact, tied, broken or unknown
  qubo_value            the maximum of H, a lower bound unless value_proved; qubo_value_exact is a fraction
  coloring_value        H of the best maximum colouring, which is alpha for the paper's forms
  alpha                 α_k, or a lower bound beside alpha_bound unless alpha_proved
  state, terms          a winning state (label to colours; in a tie, a wrong one), and its h0, h1 and h2
  repair                Algorithm 1's drops: vertex, color, neighbor (null for a second colour) and value
  safe_region           conditions {c1}·c1 + {c2}·c2 > {above} that together prove exact on this graph;
                        safe_region_complete says whether they are also necessary
  planes                h0, h1 and h2 of each patch of the map, and whether it is proved optimal all over
  scaled_reward         for each chip, the field of one vertex's reward after scaling
"""

import argparse
from pathlib import Path
from typing import Any

from mkcs_app.cli.arguments import add_problem_arguments, add_time_limit, problem_from_arguments
from mkcs_app.cli.output import ConsoleProgress, Report, check_output_paths, note
from mkcs_app.reports.penalty_map import everywhere_text, standalone_map
from mkcs_app.reports.problem import terms_data
from mkcs_core import limits
from mkcs_core.hardware.chips import CHIPS, NOISE_H
from mkcs_core.penalty import format_penalty
from mkcs_core.problem import Problem
from mkcs_core.qubo.coefficients import scaled_reward
from mkcs_core.qubo.forms import form_named
from mkcs_core.qubo.penalties.envelope import Condition
from mkcs_core.qubo.penalties.guarantee import PROMISES, RESULTS, guaranteed_region
from mkcs_core.qubo.penalties.penalty_map import PenaltyMap
from mkcs_core.qubo.penalties.verdict import Verdict, judge_with_map
from mkcs_core.qubo.repair import scored_repair
from mkcs_core.qubo.states import state_from_colors

_MEANINGS = {
    "exact": "every optimum is a maximum colouring",
    "tied": "another state scores as much as the best maximum colouring",
    "broken": "another state scores more than any maximum colouring",
    "unknown": "the time ran out without a proof or a witness",
}
_MAX_LISTED = 12


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_problem_arguments(parser)
    add_time_limit(
        parser.add_argument,
        limits.PENALTY_SEARCH_SECONDS,
        f"for a problem above {limits.MAX_ENUMERATED_VARIABLES} x-variables",
    )
    parser.add_argument("--html", type=Path, metavar="FILE", help="also write the map as a stand-alone page")


def run(args: argparse.Namespace) -> Report:
    problem = problem_from_arguments(args)
    check_output_paths(args.html)
    verdict, found = judge_with_map(problem, time_limit=args.time_limit, progress=ConsoleProgress())
    if args.html:
        args.html.write_text(standalone_map(problem, found), encoding="utf-8")
        note(f"Wrote {args.html}")
    data = _data(problem, verdict, found)
    return Report(data, _text(problem, verdict, found, data))


def _data(problem: Problem, verdict: Verdict, found: PenaltyMap) -> dict[str, Any]:
    labels = problem.graph.labels
    return {
        "guarantee": verdict.guarantee,
        "rests_on": RESULTS[form_named(problem.form).kind][verdict.guarantee],
        "on_this_graph": verdict.on_this_graph,
        "qubo_value": float(verdict.qubo_value),
        "qubo_value_exact": str(verdict.qubo_value),
        "value_proved": verdict.value_proved,
        "alpha": verdict.alpha,
        "alpha_proved": verdict.alpha_proved,
        "alpha_bound": verdict.alpha_bound,
        "state": {label: list(held) for label, held in zip(labels, verdict.colors, strict=True) if held},
        "terms": terms_data(*verdict.terms),
        "repair": [
            {
                "vertex": labels[drop.vertex],
                "color": drop.color,
                "neighbor": None if drop.neighbor is None else labels[drop.neighbor],
                "value": float(after),
            }
            for drop, after in scored_repair(problem, state_from_colors(verdict.colors, problem.k))
        ],
        "safe_region": _region(found.safe),
        "safe_region_complete": found.complete,
        "planes": [{**terms_data(*piece.plane), "proved": piece.proved} for piece in found.pieces],
        "breaking_graph": verdict.breaking_graph,
        "scaled_reward": {name: scaled_reward(problem, chip) for name, chip in CHIPS.items()},
        "coloring_value": float(verdict.coloring_value),
        "guaranteed_region": _region(guaranteed_region(problem.form, problem.k)),
    }


def _region(conditions: tuple[Condition, ...]) -> list[dict[str, int]]:
    return [{"c1": a, "c2": b, "above": bound} for a, b, bound in conditions]


def _text(problem: Problem, verdict: Verdict, found: PenaltyMap, data: dict[str, Any]) -> str:
    alpha = f"= {verdict.alpha}" if verdict.alpha_proved else f"from {verdict.alpha} to {verdict.alpha_bound}"
    value = f"{'=' if verdict.value_proved else '≥'} {format_penalty(verdict.qubo_value)}"
    held = [f"{label}={'+'.join(map(str, colors))}" for label, colors in data["state"].items()]
    h0, h1, h2 = verdict.terms
    rows = {
        "On this graph": f"{verdict.on_this_graph.capitalize()}: {_MEANINGS[verdict.on_this_graph]}",
        "For all graphs": f"{verdict.guarantee} ({data['rests_on']}): {PROMISES[verdict.guarantee]}",
        "Optimum": f"max H {value}, α_{problem.k} {alpha}",
        "This graph is": found.describe_safe_region(),
        "Best state": f"{_listed(held, ' ') or 'no colours'}  (H0 = {h0}, H1 = {h1}, H2 = {h2})",
    }
    if form_named(problem.form).is_custom:
        rows["Optimum"] += f"; the best maximum colouring has H = {format_penalty(verdict.coloring_value)}"
        rows["Penalties"] = everywhere_text(guaranteed_region(problem.form, problem.k))
    if data["repair"]:
        drops = [f"drop {step['vertex']}={step['color']}, H = {step['value']:g}" for step in data["repair"]]
        rows["Algorithm 1"] = _listed(drops, "; ")
    if data["breaking_graph"]:
        rows["Breaks on"] = data["breaking_graph"]
    if problem.graph.n:
        rewards = (f"{data['scaled_reward'][name]:.3g} on {chip.machine}" for name, chip in CHIPS.items())
        rows["Scaled reward"] = f"{', '.join(rewards)}; the noise is about {NOISE_H}"
    return "\n".join(f"{name:<16}{text}" for name, text in rows.items())


def _listed(items: list[str], separator: str) -> str:
    more = [f"… {len(items) - _MAX_LISTED} more with --json"] * (len(items) > _MAX_LISTED)
    return separator.join(items[:_MAX_LISTED] + more)
