"""Users' text kept as text."""

import re


def markdown_text(text: str) -> str:
    """For any Streamlit label or message, which are all Markdown."""
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))
    # Streamlit finds emoji codes, icons and addresses after unescaping; a word joiner hides them.
    return re.sub(r"(\\[:@]|www)(?=\S)", "\\1\u2060", escaped)
