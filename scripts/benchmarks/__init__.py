"""One module for each suite of scripts/benchmark.py."""
