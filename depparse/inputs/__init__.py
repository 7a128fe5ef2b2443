"""Reads text, tables, treebanks and Python collections as parts that become batches."""
