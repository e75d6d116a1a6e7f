"""A QUBO's matrix as assets/widgets/matrix takes it. It is sparse, and holds for all penalties."""

from dataclasses import asdict
from typing import Any

import numpy as np

from mkcs_core.graphs.graph import Graph
from mkcs_core.memory import remembered
from mkcs_core.qubo.coefficients import coefficient_kinds
from mkcs_core.qubo.forms import Form, form_named, forms_to_compare
from mkcs_core.qubo.matrix import CONVENTIONS, FAMILIES, matrix_parts


@remembered
def matrix_data(graph: Graph, k: int, form: str) -> dict[str, Any]:
    parts = {convention: matrix_parts(graph, k, form, convention) for convention in CONVENTIONS}
    energy, chosen = parts["energy"], form_named(form)
    # Variables whose diagonal entries agree in every convention are of one kind.
    diagonals = np.hstack([own.diagonal for own in parts.values()])
    _, examples, kinds = np.unique(diagonals, axis=0, return_index=True, return_inverse=True)
    return {
        "k": k,
        "form": chosen.kind,
        "unit": chosen.unit,
        "edgeFormula": chosen.edge._asdict() | {"text": chosen.formulas[0].text},
        "vertexFormula": chosen.vertex._asdict() | {"text": chosen.formulas[1].text},
        "edges": graph.edges,
        "kinds": kinds.ravel().tolist(),
        "rows": energy.rows.tolist(),
        "columns": energy.columns.tolist(),
        "edgeCouplers": int((energy.families < FAMILIES.index("color")).sum()),
        "conventions": {
            name: {
                "diagonal": own.diagonal[examples].tolist(),
                **dict(zip(FAMILIES, own.couplers, strict=True)),
                "constant": own.constant,
            }
            for name, own in parts.items()
        },
        "forms": [_form_data(graph, k, each) for each in forms_to_compare(form)],
    }


def _form_data(graph: Graph, k: int, form: Form) -> dict[str, Any]:
    return {
        "name": form.kind,
        "title": form.title,
        "variables": form.variable_count(graph, k),
        "couplers": form.coupler_count(graph, k),
        "kinds": {
            convention: asdict(coefficient_kinds(graph, k, form.name, convention))
            for convention in CONVENTIONS
        },
    }
