"""Anneal schedules: the built-in curves A(s) and B(s), and tables read from files."""
