"""Points well inside a region, from which the walks start (the paper's last appendix)."""

from collections.abc import Callable

import numpy as np

from inregion.arrays import Array
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.spaces.basis import adjoint, to_traceless
from inregion.spaces.projection import nearest_state_factor
from inregion.spaces.random import random_states

DESCENT_STEPS = 150
MAX_CONTRACTIONS = 400


def surface_points(problem: DenseProblem, levels: Array, rng: np.random.Generator) -> Array:
    """States (levels, D + 1, D, D) on each level's ellipsoid, whose mean is the paper's interior point.

    The paper minimises f = [(r − r_c)·F·(r − r_c)/2t′ − 1]² from random states by accelerated projected
    gradient. Outside an ellipsoid ∇f points along the gradient of the Gaussian drop, whatever the level,
    so one descent from each start crosses the surfaces of all levels in turn.
    """
    path = _descend(problem, random_states(rng, problem.dimension + 1, problem.dimension), levels.min())
    drops = problem.gaussian_drop(path)
    starts = np.arange(path.shape[1])
    points = []
    for level in levels:
        first_inside = (drops <= level).argmax(axis=0)
        before = np.maximum(first_inside - 1, 0)
        inside, outside = path[first_inside, starts], path[before, starts]
        points.append(_crossing(problem, inside, outside, level))
    return np.array(points)


def pull_inside(drop: Callable[[Array], Array], ml_state: Array, states: Array, levels: Array) -> Array:
    """Full-rank states (n, D, D) near `states`, with drops of at most 0.9 of their `levels`."""
    nearer = _approach(drop, ml_state, states, 0.6 * levels, 1.0)
    return _approach(drop, nearer, np.eye(len(ml_state)) / len(ml_state), 0.9 * levels, 0.5)


def _descend(problem: DenseProblem, states: Array, lowest_level: float) -> Array:
    """The iterates (steps, starts, D, D), closed by ρ_ML, where they would all end."""
    length = 1 / np.linalg.eigvalsh(problem.fisher)[-1]
    path, ahead = [states], states
    for step in range(DESCENT_STEPS):
        if problem.gaussian_drop(path[-1]).max() <= lowest_level:
            break
        gradient = problem.offsets(ahead) @ problem.fisher - problem.gradient
        factors = nearest_state_factor(ahead - length * to_traceless(gradient))
        path.append(factors @ adjoint(factors))
        ahead = path[-1] + step / (step + 3) * (path[-1] - path[-2])
    return np.array([*path, np.broadcast_to(problem.ml_state, states.shape)])


def _crossing(problem: DenseProblem, inside: Array, outside: Array, level: float) -> Array:
    """Where each segment meets the surface. The drop along it is the parabola through three points."""
    near, middle, far = (problem.gaussian_drop(inside + s * (outside - inside)) for s in (0, 0.5, 1))
    bend = (2 * (near + far - 2 * middle)).clip(min=0)
    slope, slack = far - near - bend, (level - near).clip(min=0)
    share = 2 * slack / (slope + np.sqrt(slope**2 + 4 * bend * slack)).clip(min=1e-200)
    return inside + share.clip(max=1)[:, None, None] * (outside - inside)


def _approach(
    drop: Callable[[Array], Array], origin: Array, goal: Array, limits: Array, share: float
) -> Array:
    """Go `share` of the way from `origin` to `goal`, or as much less as keeps the drop within `limits`."""
    shares = np.full(len(limits), share)
    for _ in range(MAX_CONTRACTIONS):
        states = origin + shares[:, None, None] * (goal - origin)
        outside = drop(states) > limits
        if not outside.any():
            return states
        shares[outside] *= 0.8
    raise ArithmeticError("no state inside the region was found; it is below the resolution of doubles")
