"""Parts of speech and features."""
