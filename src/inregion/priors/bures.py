"""The prior that is uniform in the Bures measure."""

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.priors.base import Prior
from inregion.spaces.basis import state_of_factor
from inregion.spaces.random import complex_normal, random_unitaries

SMALLEST = 1e-17  # an eigenvalue below this is rounding


class Bures(Prior):
    name = "bures"

    def log_density(self, states: Array, data: CountData) -> Array:
        """−½ Σ_ij log(λ_i + λ_j), which is −½ Σ log λ_i − Σ_{i<j} log(λ_i + λ_j) and a constant."""
        values = np.maximum(np.linalg.eigvalsh(states), SMALLEST)
        return -np.log(values[:, :, None] + values[:, None]).sum(axis=(1, 2)) / 2

    def direct_draws(self, rng: np.random.Generator, count: int, dimension: int) -> Array:
        """By Osipov, Sommers and Życzkowski: the factor (1 + U) G, with U Haar and G Ginibre."""
        shifted = np.eye(dimension) + random_unitaries(rng, count, dimension)
        return state_of_factor(shifted @ complex_normal(rng, count, dimension, dimension))
