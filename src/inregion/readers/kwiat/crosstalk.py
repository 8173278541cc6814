"""Crosstalk: element [k, l] is the chance that state l of a basis fires the detectors of outcome k."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.kwiat.weights import factors


@dataclass(frozen=True)
class Crosstalk:
    """Only the rows that are counted: row 0 with one detector a qubit."""

    matrix: Array  # (K, D)
    blocks: list[Array] | None  # (detectors, 2) for each qubit, if the matrix is their tensor product

    @property
    def said(self) -> tuple[str, ...]:
        sums = self.matrix.sum(axis=1)
        if len(sums) == 1:
            return ("Crosstalk was applied; with one detector a qubit, only its row 0 counts.",)
        differs = (
            "Quantum-Tomography rescales each effect to unit trace. The rows of this crosstalk have unequal "
            "sums, so its results will differ."
        )
        applied = "Crosstalk was applied: effect k is Σ_l C[k, l] P_l, not rescaled."
        return (applied,) if np.allclose(sums, sums[0], rtol=1e-6) else (applied, differs)


def read_crosstalk(values: Array, qubits: int, detectors: int) -> Crosstalk | None:
    """From the (D, D) matrix or from one 2 × 2 matrix a qubit; None where there is no crosstalk."""
    is_identity = values.ndim == 2 and np.array_equal(values, np.eye(*values.shape))
    if is_identity or values.size == 0 or (values.ndim == 0 and values in (-1, 0, 1)):
        return None
    matrix, dimension = factors(values, zero_allowed=True), 2**qubits
    if matrix.shape == (qubits, 2, 2):
        matrix = reduce(np.kron, matrix)
    if matrix.shape != (dimension, dimension) or not matrix.any(axis=1).all():
        raise InputError(f"give a {dimension} × {dimension} matrix in which no row is zero")
    if np.array_equal(matrix, np.eye(dimension)):
        return None
    matrix = matrix[: detectors**qubits]
    return Crosstalk(matrix, _blocks(matrix, qubits, detectors))


def _blocks(matrix: Array, qubits: int, detectors: int) -> list[Array] | None:
    """The marginals of a tensor product are its factors, up to a scale that the unknown rate absorbs."""
    tensor = matrix.reshape((detectors,) * qubits + (2,) * qubits) / matrix.sum()
    marginals = [
        tensor.sum(axis=tuple(axis for axis in range(2 * qubits) if axis % qubits != qubit))
        for qubit in range(qubits)
    ]
    if not np.allclose(reduce(np.kron, marginals), matrix / matrix.sum(), rtol=1e-9, atol=0):
        return None
    return [marginal / marginal.sum(axis=0).max() for marginal in marginals]
