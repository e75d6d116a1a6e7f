"""Rows of cells, whose separators, header and layout must be inferred. Start at `layouts`."""
