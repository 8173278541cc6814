"""Whether a region stays clear of the boundary of the state space, which is what makes it Case A."""

from collections.abc import Iterator

import numpy as np

from inregion.data.model import projectors
from inregion.paper.theory.ellipsoid import drop_of_credibility
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.spaces.basis import to_coordinates, to_traceless

ALTERNATIONS = 30


def is_clear(problem: DenseProblem, credibility: float) -> bool:
    """True if the nearest boundary states lie outside the ellipsoid, and outside the true region too."""
    level = drop_of_credibility(problem.dimension, credibility)
    return all(drop > level for drop in _boundary_drops(problem))


def clear_drop(problem: DenseProblem) -> float:
    """The level −log λ at which the regions first touch the boundary."""
    return max(0.0, min(_boundary_drops(problem)))


def _boundary_drops(problem: DenseProblem) -> Iterator[float]:
    """The Gaussian drops of ever nearer states on the boundary, and then the true drop of the last."""
    if problem.estimate.rank < problem.dimension:
        yield 0.0
        return
    covariance = np.linalg.inv(problem.fisher)
    # From each eigenvector v: take the cheapest move that brings ⟨v|ρ|v⟩ to zero, then the worst v there.
    kets = np.eye(problem.dimension, dtype=complex)
    for _ in range(ALTERNATIONS):
        normals = to_coordinates(projectors(kets))
        moves = normals @ covariance
        moves *= -(np.abs(kets) ** 2 @ problem.estimate.eigenvalues / (moves * normals).sum(axis=1))[:, None]
        states = problem.ml_state + to_traceless(moves)
        yield float(problem.gaussian_drop(states).min())
        kets = np.linalg.eigh(states)[1][..., 0]
    yield float(problem.drop(states).min())
