"""The settings of the start page."""

from mkcs_app.shell.settings.setting import flag, state

FINDINGS = flag("findings")  # in place of the first picture, to end a tour on
COLORING = state("start_state")  # what the viewer has coloured by hand

IN_LINK = (FINDINGS, COLORING)
