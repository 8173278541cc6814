"""The nearest state to a Hermitian matrix: the projection of projected gradient methods."""

import numpy as np

from inregion.arrays import Array


def nearest_state_factor(matrices: Array) -> Array:
    """A (..., D, D) with A A† the nearest state. Its columns are orthogonal, and grow from left to right."""
    values, vectors = np.linalg.eigh(matrices)
    excess = (np.cumsum(values[..., ::-1], axis=-1) - 1) / np.arange(1, values.shape[-1] + 1)
    weights = (values - excess.max(axis=-1, keepdims=True)).clip(min=0)
    return vectors * np.sqrt(weights / weights.sum(axis=-1, keepdims=True))[..., None, :]
