"""What pages stand on: the server, the view, and asking for long work."""
