"""A test that needs no refit: one or two qubits must look alike whatever the others were measured along.

For each qubit or pair, and each choice of their axes, the mean parity e is taken in every product basis that
contains them. The statistic is Σ shots (e − ē)²/(1 − ē²), with ē the mean over those bases. The little by
which the ML state itself tells the bases apart, through a calibration or unequal times, is taken off first.
"""

from itertools import combinations

import numpy as np

from inregion.arrays import Array
from inregion.estimation.problem import Problem
from inregion.measurement.product import ProductMeasurement
from inregion.measurement.readout import ReadoutMeasurement


class Marginals:
    name = "χ² of the one- and two-qubit marginals between the bases that share them"

    def __init__(self, problem: Problem, axes: Array, places: Array) -> None:
        """`axes` (bases, n) numbers each qubit's axis; `places` (M,) is basis × D + bits."""
        qubits, self.counts, self.places = axes.shape[1], problem.data.counts, places
        strings = [(each, each) for each in range(qubits)] + list(combinations(range(qubits), 2))
        first, second = np.transpose(strings)
        bits = np.arange(2**qubits)[:, None] >> np.arange(qubits)[::-1] & 1
        self.signs = 1.0 - 2 * (bits[:, first] ^ bits[:, second] * (first != second))  # (D, strings)
        kinds = axes.max() + 1
        self.groups = ((np.arange(len(strings)) * kinds + axes[:, first]) * kinds + axes[:, second]).ravel()
        self.bases = len(axes)
        self.fitted, _ = self._parities(
            problem.data.probabilities(problem.estimate.state) * problem.data.shots
        )

    @classmethod
    def of(cls, problem: Problem) -> "Marginals | None":
        """None unless the outcomes make up whole product bases, some of which share an axis."""
        measurement = problem.data.measurement
        if isinstance(measurement, ReadoutMeasurement):
            measurement = measurement.ideal
        if not isinstance(measurement, ProductMeasurement):
            return None
        basis, bits, sizes = np.zeros(1, int), np.zeros(1, int), []
        for table, chosen in zip(
            measurement.tables, np.unravel_index(measurement.index, measurement.grid), strict=True
        ):
            axis, bit = _axes(table[1:].T)
            basis, bits = basis * len(axis) + axis[chosen], 2 * bits + bit[chosen]
            sizes.append(len(axis))
        bases, number = np.unique(basis, return_inverse=True)
        places = number * problem.dimension + bits
        if len(bases) * problem.dimension != len(np.unique(places)):
            return None
        marginals = cls(problem, np.transpose(np.unravel_index(bases, sizes)), places)
        return marginals if np.bincount(marginals.groups).max() > 1 else None

    def observed(self) -> float:
        return self._statistic(self.counts)

    def simulated(self, counts: Array) -> Array:
        return np.array([self._statistic(each) for each in counts])

    def _parities(self, counts: Array) -> tuple[Array, Array]:
        """The mean parity and the shots, for each basis and string in turn."""
        table = np.bincount(self.places, counts, self.bases * len(self.signs)).reshape(self.bases, -1)
        shots = table.sum(axis=1, keepdims=True)
        return (table @ self.signs / shots.clip(min=1e-100)).ravel(), shots.repeat(self.signs.shape[1])

    def _statistic(self, counts: Array) -> float:
        parities, shots = self._parities(counts)
        pooled = np.bincount(self.groups, shots) + 1e-100

        def mean(values: Array) -> Array:
            return (np.bincount(self.groups, shots * values) / pooled)[self.groups]

        excess = parities - self.fitted
        floor = 1 / pooled[self.groups]  # a parity that never failed still may
        variance = 1 - mean(parities) ** 2 + floor
        # Such a parity counts with its mean, or the statistic would follow the tiny errors of the ML state.
        unseen = (shots > 0) * (1 - shots * floor) @ (floor / variance)
        return float(shots @ ((excess - mean(excess)) ** 2 / variance) + unseen)


def _axes(bloch_vectors: Array) -> tuple[Array, Array]:
    """For each of a qubit's factors, the first one on the same axis, and 1 if it points the other way."""
    units = bloch_vectors / np.linalg.norm(bloch_vectors, axis=1, keepdims=True).clip(min=1e-100)
    cosines = units @ units.T
    axis = ((np.abs(cosines) > 1 - 1e-6) | np.eye(len(units), dtype=bool)).argmax(axis=1)
    return axis, (cosines[np.arange(len(axis)), axis] < 0).astype(int)
