"""Moves and labels from the network."""
