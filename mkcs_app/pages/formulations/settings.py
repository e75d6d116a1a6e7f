"""Settings of the Formulations page."""

from mkcs_app.shell.settings.setting import choice, flag

FAMILY = choice(
    "formulation_family",
    {"clique": "Clique", "cut": "Cut and stable set", "penalty": "Penalty size"},
    "clique",
)
FALSE_OPTIMUM = flag("false_optimum", True)

IN_LINK = (FAMILY, FALSE_OPTIMUM)
