"""Any effects, written out."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inregion.arrays import Array
from inregion.measurement.base import Measurement


@dataclass(frozen=True, eq=False)
class DenseMeasurement(Measurement):
    matrices: Array  # (M, D, D)

    @property
    def dimension(self) -> int:
        return int(self.matrices.shape[-1])

    @property
    def outcomes(self) -> int:
        return len(self.matrices)

    @property
    def effects(self) -> Array:
        return self._dense()

    @cached_property
    def rows(self) -> Array:
        """(M, D²). Re H is symmetric and Im H antisymmetric, so their sum keeps all of a Hermitian H."""
        return _as_rows(self.matrices)

    @property
    def batch(self) -> int:
        """Every batch reads all the effects from memory, so a small one would mostly wait."""
        return max(super().batch, self.dimension**2 // 4)

    def rates(self, states: Array) -> Array:
        return _as_rows(states) @ self.rows.T

    def weighted_sum(self, weights: Array) -> Array:
        both = (weights @ self.rows).reshape(*weights.shape[:-1], self.dimension, self.dimension)
        return (0.5 + 0.5j) * both + (0.5 - 0.5j) * both.swapaxes(-1, -2)

    def _dense(self) -> Array:
        return self.matrices


def _as_rows(matrices: Array) -> Array:
    """Rows whose dot product is tr(A B)."""
    return np.add(matrices.real, matrices.imag, dtype=float).reshape(*matrices.shape[:-2], -1)
