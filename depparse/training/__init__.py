"""Trains a whole pipeline, from nothing or from a parent model."""
