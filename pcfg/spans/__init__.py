"""The accurate tier, a span parser after Stern, Andreas and Klein (2017).

A network scores each labelled span, and CKY finds the best tree.
"""
