"""Trains the network, in PyTorch."""
