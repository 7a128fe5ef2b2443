"""What is known of a language beside its treebank."""
