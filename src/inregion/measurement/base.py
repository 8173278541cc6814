"""The seam between the structure of a measurement and everything that is estimated from it."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.limits import MAX_EFFECT_ENTRIES

HELD_RATES = 2**18  # of a batch of matrices, so that they stay in the cache


class Measurement(ABC):
    """M positive effects E_j on D levels."""

    @property
    @abstractmethod
    def dimension(self) -> int: ...

    @property
    @abstractmethod
    def outcomes(self) -> int: ...

    @abstractmethod
    def rates(self, states: Array) -> Array:
        """tr(ρ E_j) of Hermitian matrices, (..., D, D) → (..., M)."""

    @abstractmethod
    def weighted_sum(self, weights: Array) -> Array:
        """Σ w_j E_j for real weights, (..., M) → (..., D, D)."""

    @abstractmethod
    def _dense(self) -> Array: ...

    @cached_property
    def effects(self) -> Array:
        """(M, D, D), built on demand."""
        entries = self.outcomes * self.dimension**2
        if entries > MAX_EFFECT_ENTRIES:
            raise InputError(
                f"the {self.outcomes:,} effects of dimension {self.dimension} are too large to write out "
                f"({16 * entries / 1e9:,.1f} GB); use data.probabilities(state), or keep fewer qubits"
            )
        return self._dense()

    @cached_property
    def traces(self) -> Array:
        """tr E_j, (M,)."""
        return self.rates(np.eye(self.dimension))

    @property
    def batch(self) -> int:
        """How many matrices to pass to the two operations at once."""
        return max(1, HELD_RATES // self.outcomes)

    def calibration_shifts(self, state: Array, weights: Array) -> Array:
        """How far each independent part (K,) of the noise in the effects moves Σ w_j tr(ρ E_j)."""
        return np.zeros(0)

    def redrawn(self, rng: np.random.Generator) -> "Measurement":
        """The measurement that a repeat of its calibration might have found."""
        return self
