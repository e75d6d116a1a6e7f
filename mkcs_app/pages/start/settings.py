"""The start page has no settings of its own."""

IN_LINK = ()
