"""The `mkcs` command."""
