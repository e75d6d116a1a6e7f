"""Rows of cells, whose separators, header and layout must be inferred. Start at `layouts`.

The first 300 rows are the evidence. A reading gathers doubt for cells that it drops, loops, repeated edges,
punctuation or fractions in names, names of mixed kinds, a perfect matching, or row numbers as vertices.

The best reading is refused if it ignores most values of uneven rows, has more words in a row than its header
has columns, has another number of vertices than nauty's heading gives, or leaves markup or code in a third of
the names (unless separators set whole names in two columns). An answer to `format`, `separator` or `columns`
turns these refusals into doubts.

It is doubtful if it ignores most columns with no header that names the ends, leaves punctuation in a name,
runs names together, is mostly loops or lone names, disagrees with the file's count of edges, or has a close
rival. Under a header such as `source,target`, any name is taken as meant.
"""
