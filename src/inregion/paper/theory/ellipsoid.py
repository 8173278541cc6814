"""Case A: at large N a region that clears the boundary is the ellipsoid δ·F·δ/2 ≤ t."""

from dataclasses import dataclass
from math import lgamma, log, pi

import numpy as np
from scipy.special import gammainc, gammaincinv

from inregion.arrays import Array


@dataclass(frozen=True)
class Moments:
    """Of the uniform distribution on a region, at each of n levels.

    With δ = r − r_ML and h = F⁻¹ g: the mean of δ is `shift` h, that of δδ is `spread` F⁻¹ + `stretch` hh.
    """

    log_volume: Array
    shift: Array
    spread: Array
    stretch: Array


def log_ball_volume(coordinates: int) -> float:
    return coordinates / 2 * log(pi) - lgamma(coordinates / 2 + 1)


def ellipsoid_moments(fisher: Array, drops: Array) -> Moments:
    count = len(fisher)
    log_volume = log_ball_volume(count) + count / 2 * np.log(2 * drops) - np.linalg.slogdet(fisher)[1] / 2
    return Moments(log_volume, np.zeros_like(drops), 2 * drops / (count + 2), np.zeros_like(drops))


def ellipsoid_credibility(dimension: int, drops: Array) -> Array:
    return gammainc((dimension**2 - 1) / 2, drops)


def drop_of_credibility(dimension: int, credibility: float) -> float:
    return float(gammaincinv((dimension**2 - 1) / 2, credibility))


def projected_density(radii_squared: Array, coordinates: int, level: float, prior_strength: float) -> Array:
    """The prior on the ellipsoid, projected on two of its axes and not normalised (figure 11).

    `radii_squared` is a x² + b y², which is 1 on the rim.
    """
    depth, half_hidden = (1 - radii_squared).clip(min=0), (coordinates - 2) / 2
    if prior_strength == 0:
        return depth**half_hidden
    exponent = prior_strength * level
    return np.exp(-exponent * radii_squared) * gammainc(half_hidden, exponent * depth)
