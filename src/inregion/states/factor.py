"""Calculus in a triangular factor B of ρ = B B†/‖B‖², where positivity costs nothing."""

from math import lgamma, log, pi, prod

import numpy as np

from inregion.arrays import Array
from inregion.states.basis import adjoint, state_of_factor, to_coordinates, trace


def prior_powers(dimension: int) -> Array:
    """The uniform prior is Π B_ii^power_i times a function of ‖B‖ (Bartlett's decomposition)."""
    return 2.0 * np.arange(dimension)[::-1] + 1


def log_prior_norm(dimension: int) -> float:
    """log ∫ Π B_ii^power_i ‖B‖^(−2D²) over the factors with B_11 = 1."""
    diagonal = sum(lgamma((power + 1) / 2) for power in prior_powers(dimension)) - (dimension - 1) * log(2)
    return diagonal + dimension * (dimension - 1) / 2 * log(pi) - lgamma(dimension**2)


def free_places(dimension: int, rank: int) -> Array:
    """Where B (D, rank), viewed as real numbers, has its P coordinates. B_11 only sets the scale."""
    free = np.stack([np.tri(dimension, rank, k, dtype=bool) for k in (0, -1)], axis=-1)
    return np.flatnonzero(free)[1:]


def at_places(matrices: Array, places: Array) -> Array:
    """(..., D, rank) → (..., P)."""
    parts = np.ascontiguousarray(matrices, complex).view(float)
    return parts.reshape(*parts.shape[:-2], -1).take(places, axis=-1)


def from_places(coordinates: Array, places: Array, shape: tuple[int, ...]) -> Array:
    """(..., P) → (..., D, rank), with zeros elsewhere."""
    parts = np.zeros((*coordinates.shape[:-1], 2 * prod(shape)))
    parts[..., places] = coordinates
    return parts.view(complex).reshape(*coordinates.shape[:-1], *shape)


def pulled_back_hessian(factor: Array, places: Array, gradient: Array, hessian: Array) -> Array:
    """The Hessian (P, P), in the factor's coordinates, of a function of the state.

    `gradient` (D, D) is its derivative by ρ, and `hessian` (d, d) its second derivative in the coordinates r.
    """
    norm, state = np.vdot(factor, factor).real, state_of_factor(factor)
    directions = from_places(np.eye(len(places)), places, factor.shape)
    centred = gradient - trace(state @ gradient) * np.eye(len(state))
    norm_slopes, slopes = 2 * at_places(factor, places), 2 * at_places(centred @ factor, places) / norm
    half = directions @ adjoint(factor)
    tangents = (to_coordinates(half + adjoint(half)) - np.outer(norm_slopes, to_coordinates(state))) / norm
    cross = np.outer(norm_slopes, slopes)
    bending = (2 * at_places(centred @ directions, places) - cross - cross.T) / norm
    return tangents @ hessian @ tangents.T + bending
