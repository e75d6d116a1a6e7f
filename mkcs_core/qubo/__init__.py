"""The two QUBOs: their terms, their matrices, their states and the repair of a state."""
