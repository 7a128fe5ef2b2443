"""The accurate tier: a network scores each labelled span, and CKY finds the best tree."""
