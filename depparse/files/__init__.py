"""Opening, decoding and safely writing files."""
