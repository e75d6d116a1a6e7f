"""The embeddings that the page sets side by side."""

from dataclasses import replace

from mkcs_app.pages.embedding.settings import COMPARE
from mkcs_app.parts.chip.searches import EmbeddingRequest, placement_of, structure_of
from mkcs_app.shell.view.view import View
from mkcs_core.qubo.forms import forms_to_compare, rival_form


def searches_of(view: View) -> list[EmbeddingRequest]:
    problem, placement = structure_of(view.problem), placement_of(view)
    if view[COMPARE] in ("forms", "linear"):
        pair = problem.form, rival_form(problem.form, linear=view[COMPARE] == "linear")
        forms = [form.name for form in forms_to_compare(problem.form) if form.name in pair]
        return [(replace(problem, form=form), placement) for form in forms]
    if view[COMPARE] == "chips":
        return [(problem, replace(placement, topology=topology)) for topology in ("chimera", "pegasus")]
    return [(problem, placement)]
