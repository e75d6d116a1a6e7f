"""Settings of the Formulations page."""

from mkcs_app.view.setting import choice, flag

FAMILY = choice(
    "formulation_family",
    {"clique": "Maximum clique", "cut": "Cut and stable set", "penalty": "Generic or sharp penalty"},
    "clique",
)
FALSE_OPTIMUM = flag("false_optimum", True)
