"""The Python side of the widgets in assets/widgets."""
