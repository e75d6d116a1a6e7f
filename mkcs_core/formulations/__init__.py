"""The paper's other QUBOs: maximum clique, maximum cut, stable set, and a generic penalty."""
