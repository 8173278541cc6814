"""How close a process is to a gate, or to any unitary."""

import numpy as np

from inregion.arrays import Array
from inregion.data.model import projectors
from inregion.quantities.base import Curvature
from inregion.quantities.gates.base import TRACE_PRESERVING, GateQuantity, ProcessQuantity
from inregion.quantities.turning import best_phases, best_unitaries
from inregion.spaces.basis import support_factor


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
    needs = TRACE_PRESERVING

    @property
    def limits(self) -> tuple[float, float]:
        return 1 / (self.space.system.dimension + 1), 1.0

    def tangent(self, state: Array) -> Array:
        levels = self.space.system.dimension
        return (levels * self.target + np.eye(len(state))) / (levels + 1)


class ProcessFidelityUpToPhases(GateQuantity):
    name = "process_fidelity_up_to_phases"
    meaning = (
        "largest process fidelity to the gate with a phase (Z rotation) on each qubit before and after it"
    )
    phrase = "a process fidelity up to Z rotations"

    def tangent(self, state: Array) -> Array:
        return projectors(best_phases(state, support_factor(self.target)[:, -1], self.space.dims).ket)


class NearestUnitaryFidelity(ProcessQuantity):
    name = "nearest_unitary_fidelity"
    meaning = "largest process fidelity to any unitary; what it adds to the gate's is the coherent error"
    phrase = "a process fidelity to the nearest unitary"

    @property
    def limits(self) -> tuple[float, float]:
        return 1 / self.space.dimension, 1.0

    def tangent(self, state: Array) -> Array:
        """The Choi state of that unitary. Those of all unitaries are one ket with its halves turned."""
        levels = self.space.system.dimension
        return projectors(best_unitaries(state, self.space.ket(np.eye(levels)), (levels, levels)).ket)
