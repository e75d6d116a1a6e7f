"""The two QUBOs: their terms, their states, the repair of a state and the verdicts on penalties."""
