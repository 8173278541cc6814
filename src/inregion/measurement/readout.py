"""A measurement whose outcomes are misread, at rates that were themselves counted."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod

import numpy as np

from inregion.arrays import Array
from inregion.measurement.base import Measurement
from inregion.measurement.kronecker import Kronecker


@dataclass(frozen=True, eq=False)
class Calibration:
    tables: Sequence[Array]  # counts [prepared, outcome]: one of 2ⁿ × 2ⁿ, or one of 2 × 2 for each qubit

    @cached_property
    def matrices(self) -> list[Array]:
        """P(j | k) at [k, j], for each table."""
        return [table / table.sum(axis=1, keepdims=True) for table in self.tables]

    @property
    def size(self) -> int:
        return prod(map(len, self.tables))

    def shifts(self, slopes: Array) -> Array:
        """Of Σ slopes[k, j] P(j | k), by the noise of each count. Their squares add up to its variance."""
        sizes, found = [len(table) for table in self.tables], []
        rows, columns = range(len(sizes)), range(len(sizes), 2 * len(sizes))
        for own, table in enumerate(self.tables):
            operands: list = [slopes.reshape(sizes * 2), [*rows, *columns]]
            for other in set(rows) - {own}:
                operands += [self.matrices[other], [other, columns[other]]]
            slope = np.einsum(*operands, [own, columns[own]], optimize=len(sizes) > 3)
            # One invented count in a row: a misreading that was never seen is not thereby impossible.
            shots = table.sum(axis=1, keepdims=True)
            chances = (table + 1 / len(table)) / (shots + 1)
            centred = slope - (chances * slope).sum(axis=1, keepdims=True)
            found.append((np.sqrt(chances / shots) * centred).ravel())  # each row is multinomial
        return np.concatenate(found)

    def redrawn(self, rng: np.random.Generator) -> "Calibration":
        shots = [np.ceil(table.sum(axis=1)).astype(np.int64) for table in self.tables]
        return Calibration([rng.multinomial(*pair) for pair in zip(shots, self.matrices, strict=True)])


@dataclass(frozen=True, eq=False)
class ReadoutMeasurement(Measurement):
    """E_j = Σ_k P(j | k) Π_k within each basis. The Π of `ideal` come basis by basis, in binary order."""

    ideal: Measurement
    calibration: Calibration

    @property
    def dimension(self) -> int:
        return self.ideal.dimension

    @property
    def outcomes(self) -> int:
        return self.ideal.outcomes

    def rates(self, states: Array) -> Array:
        rates = self.ideal.rates(states)
        return self._misreading.forward(self._by_basis(rates).T).reshape(rates.shape)

    def weighted_sum(self, weights: Array) -> Array:
        ideal_weights = self._misreading.backward(self._by_basis(weights)).T
        return self.ideal.weighted_sum(ideal_weights.reshape(weights.shape))

    def calibration_shifts(self, state: Array, weights: Array) -> Array:
        return self.calibration.shifts(self._by_basis(self.ideal.rates(state)).T @ self._by_basis(weights))

    def redrawn(self, rng: np.random.Generator) -> "ReadoutMeasurement":
        return ReadoutMeasurement(self.ideal, self.calibration.redrawn(rng))

    @cached_property
    def _misreading(self) -> Kronecker:
        return Kronecker(self.calibration.matrices, together=4)

    def _by_basis(self, values: Array) -> Array:
        return values.reshape(-1, self.calibration.size)

    def _dense(self) -> Array:
        matrix = self._misreading.forward(np.eye(self.calibration.size))
        ideal = self.ideal.effects
        return (matrix.T @ ideal.reshape(-1, len(matrix), self.dimension**2)).reshape(ideal.shape)
