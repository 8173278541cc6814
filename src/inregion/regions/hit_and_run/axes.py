"""Straight lines along the principal axes of a region, for measurements that are far from even."""

from functools import lru_cache

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.regions.hit_and_run.kernels.factor_walk import POSTERIOR
from inregion.regions.hit_and_run.kernels.straight_walk import Axes
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.spaces.basis import to_coordinates, to_traceless

MOST_EVEN = 100  # the best measured direction's information over the worst's; 3 in two qubits' Pauli bases
LARGEST_DIMENSION = 7  # beyond, testing positivity costs more than the lines gain
WIDTH = 8.0  # of a bracket, in standard deviations


@lru_cache(maxsize=1)
def needs_axes(problem: DenseProblem) -> bool:
    if problem.dimension > LARGEST_DIMENSION:
        return False
    information = np.linalg.eigvalsh(_information_of_design(problem.data))
    return bool(information[-1] > MOST_EVEN * information[0])


def principal_axes(problem: DenseProblem, level: float, typical: Array) -> Axes:
    """Of a Gaussian as narrow as likelihood, prior and positivity make the region near a `typical` state."""
    dimension, likelihood = problem.dimension, problem.likelihood
    # A region is about as wide as the posterior at the temperature that has t for its mean drop.
    beta = 1.0 if level == POSTERIOR else dimension**2 / (2 * level)
    inverse, units = np.linalg.inv(typical), problem.data.space.changes()
    barrier = to_coordinates(inverse @ units @ inverse)  # the Hessian of −log det ρ
    precisions, directions = np.linalg.eigh((beta + problem.prior_strength) * problem.curvature + barrier)
    return Axes(
        to_traceless(directions.T),
        directions.T @ likelihood.coordinates.T,
        WIDTH / np.sqrt(precisions.clip(min=1)),
        likelihood.weights,
        problem.estimate.eigenvalues,
    )


def _information_of_design(data: CountData) -> Array:
    """Fisher's (d, d), at the maximally mixed state: a pure one is uneven in ways that suit the factor."""
    rates = data.measurement.traces
    chances = rates / data.over_settings(rates)
    scores = data.measurement.rates(data.space.changes())
    scores -= chances * data.over_settings(scores)
    scores *= np.sqrt(data.shots * chances) / rates
    return scores @ scores.T
