"""The multinomial's Jeffreys density, taken on the states. It is not the √det F of the state space."""

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.priors.base import Prior


class Jeffreys(Prior):
    name = "jeffreys"

    def log_density(self, states: Array, data: CountData) -> Array:
        """−½ Σ log p_j over all outcomes."""
        return -np.log(np.maximum(data.probabilities(states), 1e-100)).sum(axis=-1) / 2
