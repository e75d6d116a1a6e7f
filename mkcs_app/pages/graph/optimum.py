"""The best colouring of the graph on show, and the sentence that states it."""

from dataclasses import replace

from markupsafe import Markup

from mkcs_app.shell.compute import background, compute
from mkcs_core import limits
from mkcs_core.exact.solve import Solution, solve
from mkcs_core.graphs.graph import Graph
from mkcs_core.memory import remembered
from mkcs_core.wording import counted


def best_known(graph: Graph, k: int) -> tuple[Solution | None, bool]:
    """The result of a short search, and whether that failed. Without a proof, offers a long one here."""
    drawable = graph.n <= limits.MAX_EDITED_VERTICES and len(graph.edges) <= limits.MAX_DRAWN_EDGES
    first = _first_look(graph, k) if drawable else None
    if first and first.proved:
        return first, False
    short = background(
        solve, graph, k, time_limit=limits.SHORT_SOLVE_SECONDS, label="The best colouring", patience=0.05
    )
    if short.value is None or short.value.proved:
        return _combined(short.latest, first), bool(short.error)
    seconds = limits.LONG_SOLVE_SECONDS
    long = compute(solve, graph, k, time_limit=seconds, label="A longer search", seconds=seconds)
    return _combined(long.latest, short.value, first), False


@remembered
def _first_look(graph: Graph, k: int) -> Solution:
    """In the server itself, so that colours follow the strokes even while every worker is busy."""
    tiny = graph.n <= limits.MAX_INSTANT_VERTICES
    return solve(graph, k) if tiny else solve(graph, k, time_limit=limits.FIRST_LOOK_SECONDS)


def _combined(*solutions: Solution | None) -> Solution | None:
    """The best colouring of several searches, with their tightest bound."""
    found = [solution for solution in solutions if solution]
    if not found:
        return None
    best = max(found, key=lambda solution: solution.alpha)
    tightest = min(found, key=lambda solution: solution.bound)
    return replace(best, bound=tightest.bound, method=tightest.method, proved=best.alpha == tightest.bound)


def answer(graph: Graph, k: int, solution: Solution | None, *, failed: bool = False) -> str:
    if not graph.n:
        return "There are no vertices yet. Click the canvas to add one, or pick an example."
    if graph.radius is None:
        means, things = counted(k, "colour"), counted(graph.n, "vertex", "vertices")
        rule = "no two neighbours alike"
    else:
        means, things = counted(k, "channel"), counted(graph.n, "access point")
        rule = "no interference"
    if solution is None and failed:
        return f"The search for the best way to share {means} among {things} failed."
    if solution is None:
        return f"Searching for the best way to share {means} among {things}…"
    reach = Markup("{} {}").format(means, "reaches" if k == 1 else "reach")
    alpha = Markup("α<sub>{}</sub>").format(k)
    count = Markup("<b>{:,} of {}</b>, with {}").format(solution.alpha, things, rule)
    if not solution.proved:
        bounds = Markup("{:,} ≤ {} ≤ {:,}").format(solution.alpha, alpha, solution.bound)
        ending = " The search for more failed." if failed else ""
        return Markup("{} at least {}: <b>{}, not proved</b>.{}").format(reach, count, bounds, ending)
    rest = graph.n - solution.alpha
    ending = f"{rest:,} must be left out." if rest else "None is left out."
    return Markup("{} {}: <b>{} = {:,}</b>, proved. {}").format(reach, count, alpha, solution.alpha, ending)
