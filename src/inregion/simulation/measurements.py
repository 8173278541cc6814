"""Measurements to simulate, and their counts."""

from functools import reduce
from itertools import product

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData, projectors
from inregion.states.basis import adjoint
from inregion.states.random import complex_normal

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
    kets = np.concatenate([reduce(np.kron, bases) for bases in product(PAULI_BASES.values(), repeat=qubits)])
    return CountData(projectors(kets), np.zeros(len(kets)), np.arange(len(kets)) // 2**qubits)


def measured(rng: np.random.Generator, measurement: CountData, state: Array, copies: int) -> CountData:
    """The measurement with multinomial counts of `copies` copies in each setting."""
    probabilities, counts = measurement.probabilities(state), np.zeros(len(measurement.setting))
    for setting in np.unique(measurement.setting):
        chosen = measurement.setting == setting
        counts[chosen] = rng.multinomial(copies, probabilities[chosen])
    return CountData(measurement.effects, counts, measurement.setting)
