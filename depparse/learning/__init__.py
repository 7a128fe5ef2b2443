"""scikit-learn classifiers go in; compact scorers, which need only numpy, come out."""
