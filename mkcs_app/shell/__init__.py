"""What every page runs inside: the server, the frame, the view and the viewer's jobs."""
