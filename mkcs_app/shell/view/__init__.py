"""The view: everything that decides what a page shows, as a link or as a file."""
