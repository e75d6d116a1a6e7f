"""The symmetries of a problem, and the sectors into which they split H."""
