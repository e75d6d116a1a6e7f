"""The paper's three experiments: their grids, how they run and resume, and what they show."""
