"""Random states."""

import numpy as np

from inregion.arrays import Array
from inregion.spaces.basis import state_of_factor


def complex_normal(rng: np.random.Generator, *shape: int) -> Array:
    return rng.standard_normal((*shape, 2)).view(complex)[..., 0]


def random_states(rng: np.random.Generator, count: int, dimension: int, rank: int | None = None) -> Array:
    """(count, D, D) from the induced measure, which at full rank is the uniform prior."""
    return state_of_factor(complex_normal(rng, count, dimension, rank or dimension))


def random_unitaries(rng: np.random.Generator, count: int, dimension: int) -> Array:
    """(count, D, D) from the Haar measure."""
    unitaries, triangles = np.linalg.qr(complex_normal(rng, count, dimension, dimension))
    phases = np.diagonal(triangles, axis1=1, axis2=2)
    return unitaries * (phases / np.abs(phases))[:, None]
