"""Comparing feature sets and classifiers."""
