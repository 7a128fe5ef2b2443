"""Subject-verb-object triples from dependency trees.

The rules are plain Python: typed Cython would save only a quarter of their time, and would add
almost a minute of compiling to an install.
"""
