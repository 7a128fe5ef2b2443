"""Weighted grammars: the class, its files, and its integer form."""
