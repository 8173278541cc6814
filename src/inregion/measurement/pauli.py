"""Hermitian matrices of qubits as real coefficients of the Pauli strings, in the order I, X, Y, Z."""

from functools import cache

import numpy as np

from inregion.arrays import Array
from inregion.measurement.kronecker import Kronecker

PAULIS = np.array([[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])


def to_paulis(operators: Array) -> Array:
    """tr(A P) for every string P, (n, D, D) → (n, D²)."""
    qubits = operators.shape[-1].bit_length() - 1
    paired = operators.reshape(len(operators), -1).T[_pairing(qubits)]
    return _traces(qubits).forward(paired).real


def from_paulis(coefficients: Array) -> Array:
    """Σ c_P P, (n, D²) → (n, D, D)."""
    qubits = (coefficients.shape[-1].bit_length() - 1) // 2
    entries = np.empty(coefficients.shape[::-1], complex)
    entries[_pairing(qubits)] = _traces(qubits).backward(coefficients.astype(complex))
    return entries.T.conj().reshape(-1, 2**qubits, 2**qubits)


@cache
def _pairing(qubits: int) -> Array:
    """The order of a matrix's entries that puts each qubit's row and column side by side."""
    axes = np.arange(2 * qubits).reshape(2, qubits).T.ravel()
    return np.arange(4**qubits).reshape((2,) * 2 * qubits).transpose(axes).ravel()


@cache
def _traces(qubits: int) -> Kronecker:
    return Kronecker([PAULIS.conj().reshape(4, 4).T] * qubits)
