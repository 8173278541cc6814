"""Control variates for u, the region average of the slack q = t − Δ.

q vanishes on the region's surface and the prior p on the state space's. So for any field v on the
factor's coordinates, the divergence theorem gives z = q (div v + v·∇log p) − v·∇Δ a mean of zero.
"""

import numpy as np

from inregion.arrays import Array
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.spaces.basis import to_traceless
from inregion.spaces.factor import prior_powers


def in_chart(factors: Array) -> Array:
    """The factors scaled to B_11 = 1."""
    return factors / factors[..., :1, :1].real


def slack_and_controls(
    problem: DenseProblem, level: float, factors: Array, states: Array, centre: Array
) -> tuple[Array, Array]:
    """q (n,) and z (n, 4(D − 1)) at `factors` (n, D, D), whose states are `states`.

    The fields stretch one row or one column about `centre`, or one diagonal entry. Those on the diagonal
    vanish at zero, where ∇log p has a pole that would give z an infinite variance.
    """
    dimension, weights = problem.dimension, problem.likelihood.weights
    offsets = problem.offsets(states)
    rates = offsets @ problem.likelihood.coordinates.T
    slack = level + np.log1p(rates.clip(min=-1 + 1e-15, out=rates)) @ weights
    rates += 1
    by_state = np.divide(weights, rates, out=rates) @ problem.likelihood.coordinates
    if problem.prior_strength:
        by_state -= problem.prior_strength * slack[:, None] * (offsets @ problem.curvature)

    # force = q ∇log p − ∇Δ, without the poles.
    factors = in_chart(factors)
    pulled = to_traceless(by_state) @ factors
    norms = _products(factors, factors).sum(axis=(1, 2))
    radial = _products(factors, pulled).sum(axis=(1, 2)) / norms + dimension**2 * slack
    force = (pulled - radial[:, None, None] * factors) * (2 / norms[:, None, None])

    lower = (_products(factors - centre, force) + 2 * slack[:, None, None]) * np.tri(dimension, k=-1)
    entries, pushes, middles = (
        np.diagonal(each, 0, -2, -1).real[..., 1:] for each in (factors, force, centre)
    )
    stretch = entries * pushes + slack[:, None] * (prior_powers(dimension)[1:] + 1)
    squeeze = (entries - middles) * stretch + slack[:, None] * entries
    return slack, np.hstack([lower.sum(axis=2)[:, 1:], lower.sum(axis=1)[:, :-1], stretch, squeeze])


def _products(first: Array, second: Array) -> Array:
    return first.real * second.real + first.imag * second.imag
