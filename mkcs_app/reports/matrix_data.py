"""A QUBO's matrix as assets/widgets/matrix takes it. It is sparse, and holds for all penalties."""

from dataclasses import asdict
from typing import Any

import numpy as np

from mkcs_core.graphs.graph import Graph
from mkcs_core.memory import remembered
from mkcs_core.qubo.coefficients import coefficient_kinds
from mkcs_core.qubo.forms import FORMS
from mkcs_core.qubo.matrix import CONVENTIONS, matrix_parts


@remembered
def matrix_data(graph: Graph, k: int, form: str) -> dict[str, Any]:
    parts = {convention: matrix_parts(graph, k, form, convention) for convention in CONVENTIONS}
    energy = parts["energy"]
    # Variables whose diagonal entries agree in every convention are of one kind.
    diagonals = np.hstack([own.diagonal for own in parts.values()])
    _, examples, kinds = np.unique(diagonals, axis=0, return_index=True, return_inverse=True)
    return {
        "k": k,
        "form": form,
        "hasSlacks": FORMS[form].has_slacks,
        "edges": graph.edges,
        "kinds": kinds.ravel().tolist(),
        "rows": energy.rows.tolist(),
        "columns": energy.columns.tolist(),
        "edgeCouplers": energy.edge_couplers,
        "conventions": {
            name: {
                "diagonal": own.diagonal[examples].tolist(),
                "edge": own.edge_coupler,
                "color": own.color_coupler,
                "constant": own.constant,
            }
            for name, own in parts.items()
        },
        "forms": [_form_data(graph, k, name) for name in FORMS],
    }


def _form_data(graph: Graph, k: int, name: str) -> dict[str, Any]:
    form = FORMS[name]
    return {
        "name": name,
        "title": form.title,
        "variables": form.variable_count(graph, k),
        "couplers": form.coupler_count(graph, k),
        "kinds": {
            convention: asdict(coefficient_kinds(graph, k, name, convention)) for convention in CONVENTIONS
        },
    }
