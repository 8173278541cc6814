"""The paper's accelerated hit-and-run, in the Gaussian approximation of the region.

Each step draws an isotropic direction, finds the chord of the ellipsoid −g·δ + δ·F·δ/2 ≤ t, and shrinks it
until a point drawn from the prior on it passes the Cholesky test of positivity.
"""

from typing import NamedTuple

import numpy as np

from inregion.arrays import Array
from inregion.regions.sampling.compiled import inner

MAX_SHRINKS = 50  # from a corner most lines leave the state space on both sides; the walk then stays
MAX_REJECTIONS = 1000
DIAMETER = np.sqrt(2)  # of the state space


class Ellipsoid(NamedTuple):
    fisher: Array  # (d, d)
    gradient: Array  # (d,)
    diagonals: Array  # (D − 1, D), those of the diagonal basis operators
    level: float
    prior_strength: float


def walk(
    region: Ellipsoid,
    rng: np.random.Generator,
    steps_per_record: int,
    offset: Array,
    state: Array,
    offsets: Array,
    mean_drops: Array,
) -> None:
    """Advance `offset` δ (d,) and its `state` (D, D), of which only the lower triangle is kept up.

    Fills `offsets` (n, d) with snapshots, and adds to `mean_drops` (n,) the mean drop of the steps before.
    """
    direction, bent, pull = np.empty_like(offset), np.empty_like(offset), np.empty_like(offset)
    change, factor = np.zeros_like(state), np.zeros_like(state)
    _multiply(region.fisher, offset, pull)
    drop = _dot(offset, pull) / 2 - _dot(offset, region.gradient)
    for record in range(len(offsets)):
        for _ in range(steps_per_record):
            for i in range(len(direction)):
                direction[i] = rng.standard_normal()
            _multiply(region.fisher, direction, bent)
            _to_matrix(direction, region.diagonals, change)
            curvature, prior_slope = _dot(direction, bent), _dot(direction, pull)
            slope = prior_slope - _dot(direction, region.gradient)
            reach = DIAMETER / np.sqrt(_dot(direction, direction))
            low, high = _chord(curvature, slope, max(region.level - drop, 0.0))
            low, high = max(low, -reach), min(high, reach)
            for _ in range(MAX_SHRINKS):
                step = _draw(rng, low, high, -prior_slope / curvature, region.prior_strength * curvature)
                if _is_positive(state, change, step, factor):
                    _move(step, direction, offset, bent, pull, change, state)
                    drop += step * (slope + step * curvature / 2)
                    break
                if step < 0:
                    low = step
                else:
                    high = step
            mean_drops[record] += drop / steps_per_record
        for i in range(len(offset)):
            offsets[record, i] = offset[i]


@inner
def _chord(curvature: float, slope: float, slack: float) -> tuple[float, float]:
    """The roots of curvature s²/2 + slope s = slack, without cancellation."""
    pivot = -(slope + np.copysign(np.sqrt(slope * slope + 2 * curvature * slack), slope))
    far, near = pivot / curvature, -2 * slack / pivot
    return min(far, near), max(far, near)


@inner
def _draw(rng: np.random.Generator, low: float, high: float, mean: float, precision: float) -> float:
    """A point of [low, high] from the prior along the line: uniform, or a truncated Gaussian."""
    if precision == 0:
        return low + (high - low) * rng.random()
    nearest = min(max(mean, low), high) - mean
    wide = precision * (high - low) ** 2 > 16 and precision * nearest**2 < 1
    for _ in range(MAX_REJECTIONS):
        if wide:
            step = mean + rng.standard_normal() / np.sqrt(precision)
            if low <= step <= high:
                return step
        else:
            step = low + (high - low) * rng.random()
            if precision * ((step - mean) ** 2 - nearest**2) <= 2 * rng.standard_exponential():
                return step
    return 0.0


@inner
def _is_positive(state: Array, change: Array, step: float, factor: Array) -> bool:
    """Cholesky's test of state + step × change, from the last row up: failures then show early."""
    last = len(state) - 1
    for i in range(last + 1):
        pivot = state[last - i, last - i].real + step * change[last - i, last - i].real
        for j in range(i):
            entry = state[last - j, last - i] + step * change[last - j, last - i]
            for k in range(j):
                entry -= factor[i, k] * factor[j, k].conjugate()
            entry *= factor[j, j].real
            factor[i, j] = entry
            pivot -= entry.real**2 + entry.imag**2
        if pivot <= 0:
            return False
        factor[i, i] = 1 / np.sqrt(pivot)
    return True


@inner
def _to_matrix(coordinates: Array, diagonals: Array, matrix: Array) -> None:
    dimension = len(matrix)
    pairs, pair = dimension * (dimension - 1) // 2, 0
    for row in range(dimension):
        for column in range(row):
            matrix[row, column] = complex(coordinates[pair], coordinates[pairs + pair]) * np.sqrt(0.5)
            pair += 1
        entry = 0.0
        for k in range(max(row - 1, 0), dimension - 1):
            entry += diagonals[k, row] * coordinates[2 * pairs + k]
        matrix[row, row] = entry


@inner
def _move(
    step: float, direction: Array, offset: Array, bent: Array, pull: Array, change: Array, state: Array
) -> None:
    for i in range(len(offset)):
        offset[i] += step * direction[i]
        pull[i] += step * bent[i]
    for row in range(len(state)):
        for column in range(row + 1):
            state[row, column] += step * change[row, column]


@inner
def _multiply(matrix: Array, vector: Array, result: Array) -> None:
    for i in range(len(vector)):
        result[i] = _dot(matrix[i], vector)


@inner
def _dot(first: Array, second: Array) -> float:
    total = 0.0
    for i in range(len(first)):
        total += first[i] * second[i]
    return total
