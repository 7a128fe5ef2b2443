"""Data augmentation: more sentences and trees, from a treebank, a teacher or another language."""
