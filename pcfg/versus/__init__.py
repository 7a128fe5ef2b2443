"""Constituency against dependency parsing, on common ground."""
