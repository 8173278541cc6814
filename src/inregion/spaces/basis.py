"""The paper's coordinates r = tr(ρ Ω), with Ω the orthonormal generalised Gell-Mann matrices."""

from functools import cache
from math import isqrt, lgamma, log, pi

import numpy as np

from inregion.arrays import Array


@cache
def _layout(dimension: int) -> tuple[Array, Array, Array]:
    """Rows and columns below the diagonal, and the diagonals (D − 1, D) of the diagonal Ω."""
    rows, columns = np.tril_indices(dimension, -1)
    size = np.arange(1, dimension)[:, None]
    position = np.arange(dimension)
    diagonals = ((position < size) - size * (position == size)) / np.sqrt(size * (size + 1))
    return rows, columns, diagonals


def basis_diagonals(dimension: int) -> Array:
    return _layout(dimension)[2]


def to_coordinates(operators: Array) -> Array:
    """tr(A Ω) of Hermitian operators, (..., D, D) → (..., d). For a qubit: the Bloch vector over √2."""
    rows, columns, diagonals = _layout(operators.shape[-1])
    lower = np.sqrt(2) * operators[..., rows, columns]
    diagonal = np.diagonal(operators, axis1=-2, axis2=-1).real
    return np.concatenate([lower.real, lower.imag, diagonal @ diagonals.T], axis=-1)


def to_traceless(coordinates: Array) -> Array:
    """r·Ω, (..., d) → (..., D, D)."""
    dimension = isqrt(coordinates.shape[-1] + 1)
    rows, columns, diagonals = _layout(dimension)
    real, imaginary, diagonal = np.split(coordinates, [len(rows), 2 * len(rows)], axis=-1)
    lower = (real + 1j * imaginary) / np.sqrt(2)
    operators = np.zeros((*coordinates.shape[:-1], dimension, dimension), complex)
    operators[..., rows, columns] = lower
    operators[..., columns, rows] = lower.conj()
    operators[..., range(dimension), range(dimension)] = diagonal @ diagonals
    return operators


def to_state(coordinates: Array) -> Array:
    """1/D + r·Ω, (..., d) → (..., D, D)."""
    traceless = to_traceless(coordinates)
    dimension = traceless.shape[-1]
    return traceless + np.eye(dimension) / dimension


def adjoint(matrices: Array) -> Array:
    return matrices.conj().swapaxes(-1, -2)


def hermitian_part(matrices: Array) -> Array:
    return (matrices + adjoint(matrices)) / 2


def trace(operators: Array) -> Array:
    return np.trace(operators, axis1=-2, axis2=-1).real


def state_of_factor(factors: Array) -> Array:
    """B B† / ‖B‖², (..., D, rank) → (..., D, D)."""
    product = factors @ adjoint(factors)
    return product / trace(product)[..., None, None]


def log_state_space_volume(dimension: int) -> float:
    """Życzkowski and Sommers: √D (2π)^{D(D−1)/2} Γ(1)…Γ(D) / Γ(D²)."""
    gammas = sum(lgamma(k) for k in range(1, dimension + 1)) - lgamma(dimension**2)
    return log(dimension) / 2 + dimension * (dimension - 1) / 2 * log(2 * pi) + gammas


def softened(state: Array, noise: float) -> Array:
    """The state with white noise: ∝ ρ + ε I/D."""
    return (state + noise * np.eye(len(state)) / len(state)) / (1 + noise)


def support_factor(state: Array) -> Array:
    """T (D, rank) with T T† = state."""
    values, vectors = np.linalg.eigh(state)
    kept = values > 1e-14  # the square root would magnify rounding errors
    return vectors[:, kept] * np.sqrt(values[kept])


def square_factor(state: Array) -> Array:
    """B (D, D) with B B† = state."""
    values, vectors = np.linalg.eigh(state)
    return vectors * np.sqrt(values.clip(min=0))
