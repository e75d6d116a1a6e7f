"""Plotly figures: the one template, and how a figure goes on a page."""
