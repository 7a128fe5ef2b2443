"""The guided parser: training it, and running it."""
