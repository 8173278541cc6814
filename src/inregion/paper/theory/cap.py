"""Case B: the paper's cap, the part of the Gaussian ellipsoid on the near side of g·δ = 0."""

import numpy as np
from scipy.special import betainc, betaln

from inregion.arrays import Array
from inregion.paper.theory.ellipsoid import Moments, log_ball_volume

SERIES_TERMS = 400


def cap_moments(fisher: Array, gradient: Array, drops: Array) -> Moments:
    """The paper's N_{d,l,1}, m/N_{d,l,1} and 2M/N_{d,l,1}, with t′ = t + g·F⁻¹·g/2 and l² = 1 − t/t′."""
    count = len(fisher)
    offset = max(gradient @ np.linalg.solve(fisher, gradient) / 2, 1e-12)
    outer = drops + offset
    distance = np.sqrt(offset / outer)
    height = drops / outer / (1 + distance)  # 1 − l, without cancellation
    log_first, log_third = (log_ball_volume(count) + _log_beta((count + x) / 2, height / 2) for x in (1, 3))
    log_base = log_ball_volume(count - 1) + (count + 1) / 2 * np.log(drops / outer) - np.log(count + 1)
    shift = 1 - np.exp(log_base - log_first) / distance
    return Moments(
        log_volume=log_first + count / 2 * np.log(2 * outer) - np.linalg.slogdet(fisher)[1] / 2,
        shift=shift,
        spread=2 * outer * np.exp(log_third - log_first) / (count + 2),
        stretch=shift,
    )


def _log_beta(shape: float, x: Array) -> Array:
    """log I_x(shape, shape) for x ≤ ½, by its series where the function itself underflows."""
    direct, k = betainc(shape, shape, x), np.arange(SERIES_TERMS)
    series = 1 + np.cumprod(x[:, None] * (2 * shape + k) / (shape + 1 + k), axis=1).sum(axis=1)
    tiny = shape * np.log(x * (1 - x)) - np.log(shape) - betaln(shape, shape) + np.log(series)
    return np.where(direct > 1e-250, np.log(direct.clip(min=1e-250)), tiny)
