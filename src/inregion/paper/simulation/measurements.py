"""Measurements to simulate, and their counts."""

import numpy as np

from inregion.arrays import Array
from inregion.data.drawing import drawn_counts
from inregion.data.model import CountData, projectors
from inregion.measurement.product import ProductMeasurement
from inregion.spaces.basis import adjoint
from inregion.spaces.random import complex_normal

# Rows are the +1 and the −1 eigenstate.
PAULI_BASES = {
    "X": np.array([[1, 1], [1, -1]]) / np.sqrt(2),
    "Y": np.array([[1, 1j], [1, -1j]]) / np.sqrt(2),
    "Z": np.eye(2),
}


def square_root_measurement(rng: np.random.Generator, dimension: int, outcomes: int) -> CountData:
    """S^-½ |k⟩⟨k| S^-½ for random kets k, where S is the sum of their projectors. It has no counts yet."""
    kets = complex_normal(rng, dimension, outcomes)
    values, vectors = np.linalg.eigh(kets @ adjoint(kets))
    kets = (vectors / np.sqrt(values)) @ adjoint(vectors) @ kets
    return CountData(projectors(kets.T), np.zeros(outcomes), np.zeros(outcomes, int))


def pauli_measurement(qubits: int) -> CountData:
    """All 3ⁿ products of Pauli bases, one setting each. It has no counts yet."""
    factors = projectors(np.concatenate(list(PAULI_BASES.values())))
    bases_first = [*range(0, 2 * qubits, 2), *range(1, 2 * qubits, 2)]
    index = np.arange(6**qubits).reshape((3, 2) * qubits).transpose(bases_first).ravel()
    measurement = ProductMeasurement([factors] * qubits, index)
    return CountData(measurement, np.zeros(len(index)), np.arange(len(index)) // 2**qubits)


def measured(rng: np.random.Generator, measurement: CountData, state: Array, copies: int) -> CountData:
    """The measurement with multinomial counts of `copies` copies in each setting."""
    shots = np.full(measurement.setting.max() + 1, copies)
    counts = drawn_counts(measurement.setting, measurement.probabilities(state), shots, rng, 1)[0]
    return measurement.changed(counts=counts)
