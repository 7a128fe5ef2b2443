"""The network's arithmetic, for each kind of processor."""
