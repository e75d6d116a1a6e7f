"""The best colouring of the graph on show, and the sentence that states it."""

from dataclasses import replace
from functools import lru_cache

import streamlit as st
from markupsafe import Markup

from mkcs_app.compute import background, compute
from mkcs_app.text import counted, markdown_text
from mkcs_core import limits_graphs
from mkcs_core.exact.solve import Solution, solve
from mkcs_core.graphs.graph import Graph


def best_known(graph: Graph, k: int) -> Solution | None:
    """The result of a short search. If that ends without a proof, offers a long one here."""
    if graph.n <= limits_graphs.MAX_INSTANT_VERTICES:
        return _solve_at_once(graph, k)
    short = background(solve, graph, k, time_limit=limits_graphs.SHORT_SOLVE_SECONDS)
    if short.error:
        st.warning(markdown_text(str(short.error)))
    if short.value is None or short.value.proved:
        return short.latest
    seconds = limits_graphs.LONG_SOLVE_SECONDS
    long = compute(solve, graph, k, time_limit=seconds, label="A longer search", seconds=seconds).latest
    if long is None:
        return short.value
    best = max(long, short.value, key=lambda solution: solution.alpha)
    tightest = min(long, short.value, key=lambda solution: solution.bound)
    return replace(best, bound=tightest.bound, method=tightest.method, proved=best.alpha == tightest.bound)


@lru_cache(maxsize=256)
def _solve_at_once(graph: Graph, k: int) -> Solution:
    return solve(graph, k)


def answer(graph: Graph, k: int, solution: Solution | None) -> str:
    if not graph.n:
        return "There are no vertices yet. Click the canvas to add one, or pick an example."
    if graph.radius is None:
        means, things = counted(k, "colour"), counted(graph.n, "vertex", "vertices")
        rule = "no two neighbours alike"
    else:
        means, things = counted(k, "channel"), counted(graph.n, "access point")
        rule = "no interference"
    if solution is None:
        return f"Searching for the best way to share {means} among {things}…"
    reach = Markup("{} {}").format(means, "reaches" if k == 1 else "reach")
    alpha = Markup("α<sub>{}</sub>").format(k)
    count = Markup("<b>{:,} of {}</b>, with {}").format(solution.alpha, things, rule)
    if not solution.proved:
        bounds = Markup("{:,} ≤ {} ≤ {:,}").format(solution.alpha, alpha, solution.bound)
        return Markup("{} at least {}: <b>{}, not proved</b>.").format(reach, count, bounds)
    rest = graph.n - solution.alpha
    ending = f"{rest:,} must be left out." if rest else "None is left out."
    return Markup("{} {}: <b>{} = {:,}</b>, proved. {}").format(reach, count, alpha, solution.alpha, ending)
