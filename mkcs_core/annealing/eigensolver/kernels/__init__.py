"""The inner loops of the exact engine and the dynamics: H on a panel of vectors, and LAPACK."""
