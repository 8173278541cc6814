"""Random counts."""

import numpy as np

from inregion.arrays import Array


def drawn_counts(
    setting: Array, probabilities: Array, shots: Array, rng: np.random.Generator, sets: int
) -> Array:
    """Multinomial counts (sets, M), from probabilities (M,) or (sets, M) and the shots of each setting."""
    order, sizes = np.argsort(setting, kind="stable"), np.bincount(setting)
    counts = np.zeros((sets, len(order)))
    for size in np.unique(sizes):  # settings of one size are drawn together
        outcomes = order[sizes[setting[order]] == size].reshape(-1, size)
        copies = shots[sizes == size].astype(np.int64)
        counts[:, outcomes] = rng.multinomial(copies, probabilities[..., outcomes], (sets, len(copies)))
    return counts
