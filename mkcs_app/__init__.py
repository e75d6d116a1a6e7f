"""What people touch: the dashboard and the command line. Nothing here is a public Python interface."""
