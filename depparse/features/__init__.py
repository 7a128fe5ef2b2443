"""Feature templates, the named sets of them, and their extraction as hashed keys."""
