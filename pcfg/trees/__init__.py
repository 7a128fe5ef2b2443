"""Constituency trees: reading, writing, normalising and drawing them."""
