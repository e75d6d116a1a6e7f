"""Graph files. Start at `read` and `write`; imports run from `read` to `formats` to `tables` to `draft`."""
