"""Wording and exports that pages and commands share. Nothing here needs Streamlit."""
