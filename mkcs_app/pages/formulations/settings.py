"""Settings of the Formulations page."""

from mkcs_app.shell.settings.setting import flag, optional_choice
from mkcs_core.qubo.forms import form_named

OWN = "own"
_TITLES = {OWN: "Your own", "clique": "Clique", "cut": "Cut and stable set", "penalty": "Penalty size"}
# Left out, `family_of` chooses.
FAMILY = optional_choice("formulation_family", _TITLES)
FALSE_OPTIMUM = flag("false_optimum", True)

IN_LINK = (FAMILY, FALSE_OPTIMUM)


def family_of(chosen: str, form: str) -> str:
    return chosen or (OWN if form_named(form).is_custom else "clique")
