"""The trained pipeline and its file."""
