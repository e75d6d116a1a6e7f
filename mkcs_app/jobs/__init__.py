"""Long work, in processes that can be killed. Knows nothing of Streamlit."""
