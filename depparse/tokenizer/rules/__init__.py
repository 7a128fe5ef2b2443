"""The splitting rules, which decide before the classifiers do."""
