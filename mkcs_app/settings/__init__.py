"""The settings of the view: the shared ones, each page's own, and the table of them all."""
