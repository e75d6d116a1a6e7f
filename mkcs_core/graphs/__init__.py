"""Graphs: the value, the named ones, their layouts and their files."""
