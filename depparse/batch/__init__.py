"""The arrays that pass through the pipeline."""
