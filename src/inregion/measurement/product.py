"""Effects that are products over qubits. An operation costs about as much as there are outcomes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod

import numpy as np

from inregion.arrays import Array
from inregion.limits import check_product_size
from inregion.measurement.base import Measurement
from inregion.measurement.kronecker import Kronecker
from inregion.measurement.pauli import from_paulis, to_paulis


@dataclass(frozen=True, eq=False)
class ProductMeasurement(Measurement):
    """E_j = scale_j ⊗_q factors[q][i_q] + offset_j I, where (i_1, …, i_n) is place `index[j]` of the grid.

    Places may be repeated or left out. Only the effects need be positive: a parity is ±½ X ⊗ Z + ½ I.
    """

    factors: Sequence[Array]  # (m_q, 2, 2) for each qubit, Hermitian
    index: Array  # (M,), in the grid m_1 × … × m_n, with the first qubit slowest
    scale: Array | None = None  # (M,)
    offset: Array | None = None  # (M,)

    def __post_init__(self) -> None:
        check_product_size(self.grid, self.outcomes)

    @classmethod
    def of_choices(
        cls, factors: Sequence[Array], choices: Array, scale: Array | None = None, offset: Array | None = None
    ) -> "ProductMeasurement":
        """From the number (M, n) of each qubit's factor."""
        grid = tuple(map(len, factors))
        check_product_size(grid, len(choices))
        return cls(factors, np.asarray(np.ravel_multi_index(tuple(choices.T), grid)), scale, offset)

    @property
    def grid(self) -> tuple[int, ...]:
        return tuple(map(len, self.factors))

    @property
    def dimension(self) -> int:
        return 2 ** len(self.factors)

    @property
    def outcomes(self) -> int:
        return len(self.index)

    @cached_property
    def tables(self) -> list[Array]:
        """(4, m_q) for each qubit: its factors are Σ_P table[P] P."""
        return [to_paulis(np.asarray(factor, complex)).T / 2 for factor in self.factors]

    def rates(self, states: Array) -> Array:
        paulis = to_paulis(states.reshape(-1, *states.shape[-2:]))
        rates = self._to_grid.forward(np.ascontiguousarray(paulis.T)).take(self.index, axis=1)
        if self.scale is not None:
            rates *= self.scale
        if self.offset is not None:
            rates += paulis[:, :1] * self.offset
        return rates.reshape(*states.shape[:-2], -1)

    def weighted_sum(self, weights: Array) -> Array:
        rows = weights.reshape(-1, self.outcomes)
        paulis = self._to_grid.backward(self._on_grid(rows if self.scale is None else rows * self.scale)).T
        if self.offset is not None:
            paulis[:, 0] += rows @ self.offset
        return from_paulis(paulis).reshape(*weights.shape[:-1], self.dimension, self.dimension)

    @cached_property
    def _to_grid(self) -> Kronecker:
        return Kronecker(self.tables)

    def _on_grid(self, rows: Array) -> Array:
        size = prod(self.grid)
        places = self.index if len(rows) == 1 else self.index + size * np.arange(len(rows))[:, None]
        return np.bincount(places.ravel(), rows.ravel(), len(rows) * size).reshape(-1, size)

    def _dense(self) -> Array:
        scale = np.ones(self.outcomes) if self.scale is None else self.scale
        effects = scale.astype(complex)[:, None, None]
        for factor, chosen in zip(self.factors, np.unravel_index(self.index, self.grid), strict=True):
            size = 2 * effects.shape[1]
            effects = (effects[:, :, None, :, None] * factor[chosen][:, None, :, None]).reshape(
                -1, size, size
            )
        if self.offset is not None:
            np.einsum("mii->mi", effects)[:] += self.offset[:, None]
        return effects
