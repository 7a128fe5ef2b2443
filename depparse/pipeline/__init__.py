"""The pipeline of components, the model that wraps it, and the model file."""
