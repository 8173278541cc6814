"""How mixed a state is."""

import numpy as np

from inregion.arrays import Array
from inregion.quantities.base import Quantity
from inregion.spaces.basis import adjoint


class Purity(Quantity):
    name = "purity"
    meaning = "purity tr ρ²"
    phrase = "a purity"
    in_posterior = True

    @property
    def limits(self) -> tuple[float, float]:
        return 1 / self.space.dimension, 1.0

    def of_factors(self, factors: Array) -> Array:
        return (np.abs(adjoint(factors) @ factors) ** 2).sum(axis=(-2, -1))

    def tangent(self, state: Array) -> Array:
        return 2 * state - np.vdot(state, state).real * np.eye(len(state))
