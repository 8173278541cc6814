"""The one statistical criterion of the tests."""

import numpy as np

# A normal deviate exceeds this once in 150,000, which leaves room for errors that are themselves estimates.
LIMIT = 4.5


def agrees(value, expected, error):
    return bool(np.all(np.abs(np.asarray(value) - expected) <= LIMIT * np.asarray(error)))


def mean_and_error(samples):
    """Of independent samples along the first axis."""
    return samples.mean(axis=0), samples.std(axis=0, ddof=1) / np.sqrt(len(samples))
