"""The other QUBOs that the paper discusses: maximum clique, maximum cut, stable set, and a generic penalty."""
