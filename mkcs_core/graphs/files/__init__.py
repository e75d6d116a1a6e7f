"""Graph files. Start at `read` and `write`; imports run from `read` to `formats` to `tables` to `draft`.

A reader is a function that fills a `Draft`, which enforces the limits and writes the notes on loops and
repeats. A new one goes in `formats` and in `read.FORMATS`; a new layout of a table is a row of
`tables.layouts.LAYOUTS`. Where a reader could go two ways it calls `Draft.choose` or `Draft.decide`, and
where its result looks wrong, `Draft.suspect`. `Draft.warn` makes the result doubtful, and `Draft.reject`
refuses the file unless a better reading is found. tests/core/graph_files/writers.py lists the writers whose
files must come back the same, or as a rival.

A header that claims more than the limits is refused before anything is built, and so is XML that declares
entities. A DOCTYPE's file is never opened.
"""
