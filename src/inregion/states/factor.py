"""Calculus in a triangular factor B of ρ = B B†/‖B‖², where positivity costs nothing."""

from math import lgamma, log, pi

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


def free_directions(dimension: int, rank: int) -> Array:
    """Unit matrices (P, D, rank), one for each real coordinate of B but B_11, which sets the scale."""
    places = [(i, k, 1 + 0j) for k in range(rank) for i in range(k, dimension)][1:]
    places += [(i, k, 1j) for k in range(rank) for i in range(k + 1, dimension)]
    directions = np.zeros((len(places), dimension, rank), complex)
    for direction, (row, column, unit) in zip(directions, places, strict=True):
        direction[row, column] = unit
    return directions


def overlaps(directions: Array, matrices: Array) -> Array:
    """Re tr(E† X) of every direction E with one matrix X, or with each of several."""
    flat = matrices.reshape(*matrices.shape[:-2], -1)
    return (directions.reshape(len(directions), -1).conj() @ flat.T).real


def pull_back(factor: Array, directions: Array, gradient: Array, hessian: Array) -> tuple[Array, Array]:
    """Gradient (P,) and Hessian (P, P) along `directions` of a function of the state.

    `gradient` (D, D) is its derivative by ρ, and `hessian` (d, d) its second derivative in the coordinates r.
    """
    norm = np.vdot(factor, factor).real
    state = state_of_factor(factor)
    centred = gradient - trace(state @ gradient) * np.eye(len(state))
    norm_slopes = 2 * overlaps(directions, factor)
    slopes = 2 * overlaps(directions, centred @ factor) / norm
    half = directions @ adjoint(factor)
    tangents = to_coordinates(half + adjoint(half) - norm_slopes[:, None, None] * state) / norm
    cross = np.outer(norm_slopes, slopes)
    bending = (2 * overlaps(directions, centred @ directions) - cross - cross.T) / norm
    return slopes, tangents @ hessian @ tangents.T + bending


def newton_step(gradient: Array, hessian: Array) -> Array:
    """A step downhill even where the Hessian is indefinite or singular."""
    curvatures, axes = np.linalg.eigh(hessian)
    curvatures = np.abs(curvatures)
    return -axes @ (gradient @ axes / np.maximum(curvatures, 1e-13 * curvatures.max() + 1e-300))
