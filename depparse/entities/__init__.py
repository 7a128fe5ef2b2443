"""Finds names, and links the mentions of each entity within a document."""
