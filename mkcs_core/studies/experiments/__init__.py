"""What each of the three studies measures."""
