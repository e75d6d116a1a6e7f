"""One reader for each format that has a syntax of its own."""
