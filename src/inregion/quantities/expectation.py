"""The expectation of an observable."""

from dataclasses import dataclass

import numpy as np

from inregion.arrays import Array
from inregion.quantities.base import Curvature, Quantity


@dataclass(frozen=True, eq=False)
class Expectation(Quantity):
    matrix: Array  # (D, D), Hermitian
    name: str = ""
    meaning: str = ""

    curvature = Curvature.LINEAR
    on_request = True

    @property
    def limits(self) -> tuple[float, float]:
        least, *_, most = np.linalg.eigvalsh(self.matrix)
        return float(least), float(most)

    def of_factors(self, factors: Array) -> Array:
        return (factors.conj() * (self.matrix @ factors)).real.sum(axis=(-2, -1))

    def tangent(self, state: Array) -> Array:
        return self.matrix
