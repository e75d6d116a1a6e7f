"""The public part of the app: pictures, figures and links, none of which needs Streamlit."""
