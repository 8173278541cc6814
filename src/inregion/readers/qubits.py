"""Named states and bases of qubits. The first qubit is the leftmost tensor factor."""

from collections.abc import Mapping

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData, projectors
from inregion.errors import InputError
from inregion.limits import MAX_DIMENSION, check_size

MAX_QUBITS = MAX_DIMENSION.bit_length() - 1
POLARISATIONS = {"H": (1, 0), "V": (0, 1), "D": (1, 1), "A": (1, -1), "R": (1, 1j), "L": (1, -1j)}
PLUS_EIGENSTATES = {"Z": (1, 0), "X": (1, 1), "Y": (1, 1j)}


def check_qubits(qubits: int) -> None:
    if not 1 <= qubits <= MAX_QUBITS:
        raise InputError(
            f"{qubits} qubits are outside the limit of 1 to {MAX_QUBITS} (dimension {MAX_DIMENSION}); "
            "certify a subsystem of that size"
        )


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


def pauli_data(counts: Mapping[str, Array], conventions: tuple[str, ...]) -> CountData:
    """One setting for each basis such as 'XZ', from its counts in binary order."""
    kets = np.array([[PLUS_EIGENSTATES[letter] for letter in basis] for basis in counts], complex)
    dimension = 2 ** kets.shape[1]
    check_size(dimension, len(counts) * dimension)
    return CountData(
        projectors(product_bases(kets, dimension).reshape(-1, dimension)),
        np.concatenate(list(counts.values())),
        np.arange(len(counts)).repeat(dimension),
        (
            "Each basis is a setting; outcome 0 is the +1 eigenstate, which for Y is (|0⟩ + i|1⟩)/√2.",
            *conventions,
        ),
    )


def analyser(ket: tuple[complex, complex]) -> Array:
    """The projectors (2, 2, 2) on a qubit's ket and on the orthogonal one."""
    return projectors(product_bases(np.array([[ket]], complex), 2)[0])


PAULI_ANALYSERS = {letter: analyser(ket) for letter, ket in PLUS_EIGENSTATES.items()}
