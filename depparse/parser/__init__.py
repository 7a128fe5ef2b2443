"""The transition-based parser: its searches, constraints, confidences and training."""
