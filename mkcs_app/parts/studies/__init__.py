"""The figures of the three studies, for the Studies page and for notebooks."""
