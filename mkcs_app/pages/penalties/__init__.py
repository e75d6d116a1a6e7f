"""The parts of the Penalties page."""
