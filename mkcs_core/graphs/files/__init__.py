"""Graph files: one reader for each format, and the exports."""
