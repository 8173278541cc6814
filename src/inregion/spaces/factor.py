"""Calculus in a triangular factor B of ρ = B B†/‖B‖², where positivity costs nothing."""

from collections.abc import Callable
from math import lgamma, log, pi, prod

import numpy as np

from inregion.arrays import Array
from inregion.spaces.basis import adjoint, state_of_factor, trace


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


def pulled_back_bend(
    factor: Array, places: Array, gradient: Array, bend: Callable[[Array], Array], steps: Array
) -> Array:
    """The Hessian of a function of the state, in the factor's coordinates, times `steps` (n, P).

    `gradient` (D, D) is its derivative by ρ, and `bend` gives the change of that with changes (n, D, D) of ρ.
    """
    norm, state = np.vdot(factor, factor).real, state_of_factor(factor)
    norm_slopes = 2 * at_places(factor, places)

    def slopes(by_state: Array) -> Array:
        mean = np.einsum("...ij,ji->...", by_state, state).real
        return (2 * at_places(by_state @ factor, places) - np.multiply.outer(mean, norm_slopes)) / norm

    changes, growths, first = from_places(steps, places, factor.shape), steps @ norm_slopes, slopes(gradient)
    half = changes @ adjoint(factor)
    tangents = (half + adjoint(half) - np.multiply.outer(growths, state)) / norm
    centred = gradient - trace(state @ gradient) * np.eye(len(state))
    cross = np.outer(growths, first) + np.outer(steps @ first, norm_slopes)
    return slopes(bend(tangents)) + (2 * at_places(centred @ changes, places) - cross) / norm
