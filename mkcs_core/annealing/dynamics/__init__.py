"""The Schrödinger equation through an anneal: success and populations against the anneal time."""
