"""Fits scikit-learn estimators, and turns them into compact classifiers that need only numpy."""
