"""The clean reading of a text, without its markup, and the way back to what was typed."""
