"""The steps of scripts/build_models that are particular to English."""
