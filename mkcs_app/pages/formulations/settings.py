"""Settings of the Formulations page."""

from dataclasses import replace

from mkcs_app.shell.settings.setting import choice, flag
from mkcs_core.qubo.forms import form_named

OWN = "own"
_TITLES = {OWN: "Your own", "clique": "Clique", "cut": "Cut and stable set", "penalty": "Penalty size"}
_CHOSEN = choice("formulation_family", _TITLES, "clique")
# Left out, `family_of` chooses.
FAMILY = replace(_CHOSEN, default="", parse=lambda text: text and _CHOSEN.parse(text))
FALSE_OPTIMUM = flag("false_optimum", True)

IN_LINK = (FAMILY, FALSE_OPTIMUM)


def family_of(chosen: str, form: str) -> str:
    return chosen or (OWN if form_named(form).is_custom else _CHOSEN.default)
