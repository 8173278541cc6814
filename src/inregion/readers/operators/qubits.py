"""Named states and bases of qubits. The first qubit is the leftmost tensor factor."""

import numpy as np

from inregion.arrays import Array
from inregion.data.model import projectors

POLARISATIONS = {"H": (1, 0), "V": (0, 1), "D": (1, 1), "A": (1, -1), "R": (1, 1j), "L": (1, -1j)}
PLUS_EIGENSTATES = {"Z": (1, 0), "X": (1, 1), "Y": (1, 1j)}


def orthogonal(kets: Array) -> Array:
    """The other ket of each qubit's basis, (..., 2) → (..., 2)."""
    return kets[..., ::-1].conj() * [1, -1]


def product_bases(kets: Array, outcomes: int) -> Array:
    """The first unit kets of each row's product basis, (rows, qubits, 2) → (rows, outcomes, D).

    Outcomes are in binary order, with 0 for a qubit's given ket and 1 for the orthogonal one.
    """
    rows, qubits, _ = kets.shape
    kets = kets / np.abs(kets).max(axis=-1, keepdims=True)
    kets = kets / np.linalg.norm(kets, axis=-1, keepdims=True)
    pairs = np.stack([kets, orthogonal(kets)], axis=2)
    products = np.ones((rows, outcomes, 1), complex)
    for qubit in range(qubits):
        factor = pairs[:, qubit, np.arange(outcomes) >> (qubits - 1 - qubit) & 1]
        products = (products[..., :, None] * factor[..., None, :]).reshape(rows, outcomes, -1)
    return products


def analyser(ket: tuple[complex, complex]) -> Array:
    """The projectors (2, 2, 2) on a qubit's ket and on the orthogonal one."""
    return projectors(product_bases(np.array([[ket]], complex), 2)[0])


PAULI_ANALYSERS = {letter: analyser(ket) for letter, ket in PLUS_EIGENSTATES.items()}
