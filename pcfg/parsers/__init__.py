"""Five chart parsers over one integer grammar, and the forest of all parses."""
