"""Hit-and-run along straight lines of the state space, between the sweeps of the factor walk.

Where some directions are measured far better than others, a region is a thin slab. In the factor it is
curved and lies askew, so every coordinate crosses it. Here it is flat, and lines can run along it.
"""

from typing import NamedTuple

import numpy as np

from inregion.arrays import Array
from inregion.regions.hit_and_run.kernels import factor_walk
from inregion.regions.hit_and_run.kernels.factor_walk import (
    IMAGINARY,
    MAX_SHRINKS,
    POSTERIOR,
    REAL,
    Scratch,
    Sweep,
    Terms,
)
from inregion.regions.sampling.compiled import inner, routine
from inregion.regions.sampling.logarithm import log_ratio

_factor_walk = routine(factor_walk.walk)


class Axes(NamedTuple):
    """Orthonormal directions from the ML state, in its eigenbasis."""

    operators: Array  # (d, D, D)
    slopes: Array  # (d, T), of each term's rate over that of the ML state
    widths: Array  # (d,), of the brackets
    weights: Array  # (T,)
    eigenvalues: Array  # (D,), of the ML state


def walk(
    axes: Axes,
    terms: Terms,
    scratch: Scratch,
    rng: np.random.Generator,
    level: float,
    lines: Sweep,
    sweeps_per_record: int,
    factor: Array,
    factors: Array,
    drops: Array,
    travel: Array,
) -> None:
    """`factor_walk.walk`, with a step along each of the `axes` before every sweep."""
    for record in range(len(factors)):
        one = slice(record, record + 1)
        for _ in range(sweeps_per_record):
            _along_axes(axes, rng, level, terms.prior_strength, factor)
            _factor_walk(terms, scratch, rng, level, lines, 1, factor, factors[one], drops[one], travel)
        drops[record, 1] /= sweeps_per_record


@routine
def _along_axes(axes: Axes, rng: np.random.Generator, level: float, strength: float, factor: Array) -> None:
    dimension = len(factor)
    matrices, changes = np.zeros((2, dimension, dimension), np.complex128), np.zeros(len(axes.weights))
    state, root = matrices[0], matrices[1]
    _fill_state(factor, state)
    for axis in range(len(axes.widths)):
        _add(_position(axes, axis, state), axes.slopes[axis], changes)
    drop, prior_drop = _drops(axes.weights, changes, 0.0, changes, strength)
    for axis in range(len(axes.widths)):
        operator, slopes = axes.operators[axis], axes.slopes[axis]
        limit = drop + rng.standard_exponential() if level == POSTERIOR else max(level, drop)
        prior_limit = prior_drop + rng.standard_exponential()
        low = -axes.widths[axis] * rng.random()
        high = low + axes.widths[axis]
        for _ in range(MAX_SHRINKS):
            step = low + (high - low) * rng.random()
            if _cholesky(state, step, operator, root):
                new_drop, new_prior_drop = _drops(axes.weights, changes, step, slopes, strength)
                if new_drop <= limit and new_prior_drop <= prior_limit:
                    drop, prior_drop = new_drop, new_prior_drop
                    _add(step, slopes, changes)
                    _move(step, operator, state, root, factor)
                    break
            if step < 0:
                low = step
            else:
                high = step


@inner
def _fill_state(factor: Array, state: Array) -> None:
    """The lower triangle of B B†/‖B‖²."""
    norm = 0.0
    for entry in factor.flat:
        norm += entry * entry
    for row in range(len(factor)):
        for column in range(row + 1):
            for k in range(column + 1):
                first = complex(factor[row, k, REAL], factor[row, k, IMAGINARY])
                second = complex(factor[column, k, REAL], -factor[column, k, IMAGINARY])
                state[row, column] += first * second * (1 / norm)


@inner
def _position(axes: Axes, axis: int, state: Array) -> float:
    """tr (ρ − ρ_ML) Ω."""
    operator, total = axes.operators[axis], 0.0
    for row in range(len(state)):
        total += (state[row, row].real - axes.eigenvalues[row]) * operator[row, row].real
        for column in range(row):
            total += 2 * (state[row, column] * operator[column, row]).real
    return total


@inner
def _drops(
    weights: Array, changes: Array, step: float, slopes: Array, strength: float
) -> tuple[float, float]:
    """Δ and the Gaussian prior's exponent, after a step."""
    drop = squares = 0.0
    for j in range(len(weights)):
        change = changes[j] + step * slopes[j]
        drop -= weights[j] * log_ratio(1.0, change)
        squares += weights[j] * change * change
    return drop, strength * squares / 2


@inner
def _cholesky(state: Array, step: float, operator: Array, root: Array) -> bool:
    """Whether state + step × operator is positive. If so, `root` is its factor."""
    for row in range(len(state)):
        for column in range(row + 1):
            entry = state[row, column] + step * operator[row, column]
            for k in range(column):
                entry -= root[row, k] * root[column, k].conjugate()
            if column < row:
                root[row, column] = entry * (1 / root[column, column].real)
            elif entry.real > 0:
                root[row, row] = np.sqrt(entry.real)
            else:
                return False
    return True


@inner
def _move(step: float, operator: Array, state: Array, root: Array, factor: Array) -> None:
    for row in range(len(state)):
        for column in range(row + 1):
            state[row, column] += step * operator[row, column]
            factor[row, column, REAL] = root[row, column].real
            factor[row, column, IMAGINARY] = root[row, column].imag


@inner
def _add(step: float, slopes: Array, changes: Array) -> None:
    for j in range(len(changes)):
        changes[j] += step * slopes[j]
