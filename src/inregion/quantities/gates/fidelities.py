"""How close a process is to a gate, or to any unitary."""

import numpy as np

from inregion.arrays import Array
from inregion.quantities.base import Curvature
from inregion.quantities.gates.base import GateQuantity, ProcessQuantity

STARTS, MOST_SWEEPS, TOLERANCE = 4, 300, 1e-12  # of the search for the nearest unitary


class ProcessFidelity(GateQuantity):
    name = "process_fidelity"
    meaning = "process fidelity F = tr(J J_U) of the Choi states of trace 1, or entanglement fidelity"
    phrase = "a process fidelity"
    curvature = Curvature.LINEAR

    def tangent(self, state: Array) -> Array:
        return self.target


class AverageFidelity(GateQuantity):
    name = "average_fidelity"
    meaning = "average gate fidelity (dF + 1)/(d + 1) over all pure inputs, with F the process fidelity"
    phrase = "an average gate fidelity"
    curvature = Curvature.LINEAR
    needs_all_outcomes = True

    @property
    def limits(self) -> tuple[float, float]:
        return 1 / (self.space.system.dimension + 1), 1.0

    def tangent(self, state: Array) -> Array:
        levels = self.space.system.dimension
        return (levels * self.target + np.eye(len(state))) / (levels + 1)


class NearestUnitaryFidelity(ProcessQuantity):
    name = "nearest_unitary_fidelity"
    meaning = "largest process fidelity to any unitary; what it adds to the gate's is the coherent error"
    phrase = "a process fidelity to the nearest unitary"

    @property
    def limits(self) -> tuple[float, float]:
        return 1 / self.space.dimension, 1.0

    def tangent(self, state: Array) -> Array:
        """The Choi state of that unitary. Each sweep multiplies by J and rounds to a unitary, which gains."""
        values, vectors = np.linalg.eigh(state)
        leading = vectors[:, -STARTS:].T
        mixtures = np.random.default_rng(0).standard_normal((STARTS, 2 * STARTS)).view(complex) @ leading
        shifted = state - values[0] * np.eye(len(state))  # the same maximum, in fewer sweeps
        kets, reached = self._rounded(np.concatenate([leading, mixtures])), np.zeros(2 * STARTS)
        for _ in range(MOST_SWEEPS):
            images = kets @ shifted.T
            before, reached = reached, (kets.conj() * images).real.sum(axis=1)
            if (reached - before).max() <= TOLERANCE:
                break
            kets = self._rounded(images)
        best = kets[reached.argmax()]
        return np.outer(best, best.conj())

    def _rounded(self, kets: Array) -> Array:
        """The nearest kets (n, D) of unitaries, by the polar decomposition."""
        levels = self.space.system.dimension
        left, _, right = np.linalg.svd(kets.reshape(-1, levels, levels))
        return (left @ right).reshape(kets.shape) / np.sqrt(levels)
