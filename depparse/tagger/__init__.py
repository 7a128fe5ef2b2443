"""The taggers, which predict parts of speech and morphological features."""
