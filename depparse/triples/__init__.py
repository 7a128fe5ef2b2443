"""Subject-verb-object triples from dependency trees.

The rules that every sentence meets are compiled. Those that word a fact, and the rarer kinds of
triple, are plain Python.
"""
