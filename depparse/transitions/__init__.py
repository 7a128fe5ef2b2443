"""The arc-eager transition system, its oracles, and projectivity."""
