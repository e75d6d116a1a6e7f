"""The server's side of the Graph page."""
