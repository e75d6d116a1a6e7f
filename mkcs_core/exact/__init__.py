"""The true optimum α_k, found on the graph itself and never through a QUBO.

`reduce` peels off vertices with fewer than k neighbours, which can always be coloured last, and for k = 1
dominated vertices too. Each connected part that remains gets a colouring and a bound from `greedy`. Then
these searches take turns on it, sharing the best colouring and the best bound:

backtrack     branches on vertices; it proves the optimum when few are left out
stable_sets   picks the k maximal stable sets that cover most, which suits dense graphs, and finds the
              largest one, which settles k = 1 and α_k = k·α_1
tabu          proves nothing, but finds the colourings that the others prove
cp_sat        suits sparse or structured graphs

All but the last are plain Python on bit sets, and their turns are counted in steps, so a graph that they
settle always gets the same colouring. CP-SAT joins in a second thread after about half a second. From then
on, which of several best colourings is found may differ between runs.
"""
