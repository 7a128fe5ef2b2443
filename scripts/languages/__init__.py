"""The steps of scripts/build_models for the languages that learn from a teacher."""
