"""Weighted grammars: their rules, their files, and their integer form."""
