"""Data augmentation: new trees from those that a treebank or a teacher gives."""
