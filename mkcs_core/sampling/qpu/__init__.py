"""A real annealer, through the user's ordinary Ocean configuration."""
