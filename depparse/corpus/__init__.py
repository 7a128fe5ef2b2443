"""Sentences and words, and the CoNLL formats that hold them."""
