"""The mathematics of the maximum k-colourable subgraph problem and its QUBOs."""
