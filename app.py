"""The start page, and Streamlit's entry."""
