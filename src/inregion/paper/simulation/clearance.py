"""Whether a region stays clear of the boundary of the state space, which is what makes it Case A."""

import numpy as np

from inregion.data.model import projectors
from inregion.paper.theory.ellipsoid import drop_of_credibility
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.spaces.basis import to_coordinates, to_traceless

ALTERNATIONS = 30


def is_clear(problem: DenseProblem, credibility: float) -> bool:
    """True if the nearest boundary states lie outside the ellipsoid, and outside the true region too."""
    if problem.estimate.rank < problem.dimension:
        return False
    level = drop_of_credibility(problem.dimension, credibility)
    covariance = np.linalg.inv(problem.fisher)
    # From each eigenvector v: take the cheapest move that brings ⟨v|ρ|v⟩ to zero, then the worst v there.
    kets = np.eye(problem.dimension, dtype=complex)
    for _ in range(ALTERNATIONS):
        normals = to_coordinates(projectors(kets))
        moves = normals @ covariance
        moves *= -(np.abs(kets) ** 2 @ problem.estimate.eigenvalues / (moves * normals).sum(axis=1))[:, None]
        states = problem.ml_state + to_traceless(moves)
        if problem.gaussian_drop(states).min() <= level:
            return False
        kets = np.linalg.eigh(states)[1][..., 0]
    return bool(problem.drop(states).min() > level)
