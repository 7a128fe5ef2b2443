"""Searches trees with requests in the language of Grew."""
