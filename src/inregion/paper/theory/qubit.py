"""Figure 11 outside Case A: a qubit's ellipsoid, cut by the Bloch ball and projected on two of its axes."""

import numpy as np
from scipy.special import erf

from inregion.arrays import Array
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.spaces.basis import to_coordinates

RADIUS_SQUARED = 0.5  # of the Bloch ball, in the coordinates r


def cut_density(problem: DenseProblem, level: float, x: Array, y: Array) -> Array:
    """The prior on the region, not normalised, on the grid (x, y) along the two widest axes of F.

    Along the third axis both the ellipsoid and the ball leave an interval, so the integral is closed.
    """
    information, axes = np.linalg.eigh(problem.fisher)
    slope, estimate = problem.gradient @ axes, to_coordinates(problem.ml_state) @ axes
    x, y = x[:, None], y[None]
    bend = (information[0] * x**2 + information[1] * y**2) / 2
    slack = level - bend + slope[0] * x + slope[1] * y
    middle = slope[2] / information[2]
    in_ellipsoid = np.sqrt((middle**2 + 2 * slack / information[2]).clip(min=0))
    in_ball = np.sqrt((RADIUS_SQUARED - (estimate[0] + x) ** 2 - (estimate[1] + y) ** 2).clip(min=0))
    low = np.maximum(middle - in_ellipsoid, -estimate[2] - in_ball)
    high = np.minimum(middle + in_ellipsoid, -estimate[2] + in_ball).clip(min=low)
    if (strength := problem.prior_strength) == 0:
        return high - low
    scale = np.sqrt(strength * information[2] / 2)
    return np.exp(-strength * bend) * (erf(scale * high) - erf(scale * low))
