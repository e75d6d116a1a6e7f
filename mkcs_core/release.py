"""The version of MkCS. It stands here because a checkout that was never installed has no metadata."""

__version__ = "0.1.0"
