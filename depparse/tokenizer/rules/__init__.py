"""What decides before the classifiers do."""
