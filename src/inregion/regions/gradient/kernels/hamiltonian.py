"""Hamiltonian Monte Carlo on prior × L^β, in the Cholesky factor B with logarithms on its diagonal.

The uniform prior is Π B_kk^(2(D − k)) ‖B‖^(−2D²) in these coordinates, times any density of log ‖B‖².
Here ‖B‖² is a gamma variable of mean 1, about as narrow as the likelihood makes the other directions.

Forces inside a trajectory may be single precision. Those at its ends and the energies are always double,
so the trajectory is still reversible and the Metropolis test leaves no trace of the rounding.
"""

from typing import NamedTuple

import numpy as np

from inregion.arrays import Array
from inregion.regions.gradient.kernels.force import Pipeline, pull, workspace
from inregion.regions.sampling.compiled import routine
from inregion.regions.sampling.logarithm import log_ratio

END_KICK = 0.21  # of a pair of steps; at ¼ this is the leapfrog, whose energy errors are larger
STEP_JITTER, LENGTH_JITTER = 0.15, 0.4  # against resonances


class Target(NamedTuple):
    beta: float
    prior_strength: float
    stiffness: float  # ‖B‖² has the shape D² + stiffness
    single_precision: bool


class Tuning(NamedTuple):
    scales: Array  # (D, 2D), like a factor; zero where B has no coordinate
    step: float
    pairs: float  # of steps in a trajectory, on average


def trajectories(
    exact: Pipeline,
    rough: Pipeline,
    target: Target,
    tuning: Tuning,
    rng: np.random.Generator,
    per_draw: int,
    factor: Array,
    factors: Array,
    forces: Array,
    drops: Array,
) -> tuple[float, int]:
    """Advance `factor`, and fill `factors` and `forces` (n, D, 2D) and `drops` (n,) with draws.

    Returns the sum of the chances of acceptance, and the number of gradients.
    """
    exact_work, rough_work = workspace(exact), workspace(rough)
    scales = tuning.scales.reshape(-1)
    force, moved, moved_force = np.empty_like(factor), np.empty_like(factor), np.empty_like(factor)
    momentum = np.zeros(len(scales))
    energy, drop = _evaluate(exact, exact_work, target, factor, force)
    accepted, gradients = 0.0, 0
    for number in range(len(drops) * per_draw):
        step = tuning.step * (1 + STEP_JITTER * (2 * rng.random() - 1))
        steps = 2 * max(1, int(tuning.pairs * (1 + LENGTH_JITTER * (2 * rng.random() - 1)) + rng.random()))
        for k in range(len(scales)):
            if scales[k] > 0:
                momentum[k] = rng.standard_normal()
        before = energy + _squared(momentum) / 2
        _copy(factor, moved)
        _kick(momentum, scales, 2 * END_KICK * step, force)
        for done in range(1, steps):
            norm = _drift(moved, scales, step, momentum)
            if target.single_precision:
                pull(rough, rough_work, moved, norm, target.beta, target.prior_strength, moved_force)
            else:
                pull(exact, exact_work, moved, norm, target.beta, target.prior_strength, moved_force)
            _add_prior(target, moved, norm, moved_force)
            _kick(momentum, scales, (2 - 4 * END_KICK if done % 2 else 4 * END_KICK) * step, moved_force)
        _drift(moved, scales, step, momentum)
        moved_energy, moved_drop = _evaluate(exact, exact_work, target, moved, moved_force)
        _kick(momentum, scales, 2 * END_KICK * step, moved_force)

        gain = before - moved_energy - _squared(momentum) / 2
        finite = -np.inf < gain < np.inf
        chance = np.exp(min(gain, 0.0)) if finite else 0.0
        if rng.random() < chance:
            _copy(moved, factor)
            _copy(moved_force, force)
            energy, drop = moved_energy, moved_drop
        elif not finite:
            momentum[:] = 0.0
        accepted, gradients = accepted + chance, gradients + steps
        draw = number // per_draw
        _copy(factor, factors[draw])
        _copy(force, forces[draw])
        drops[draw] = drop
    return accepted, gradients


@routine
def _evaluate(
    exact: Pipeline, work: tuple[Array, Array, Array], target: Target, factor: Array, force: Array
) -> tuple[float, float]:
    """−log of the target density, and Δ. Fills `force`."""
    dimension, norm, rates = len(factor), _squared(factor.reshape(-1)), work[2]
    pull(exact, work, factor, norm, target.beta, target.prior_strength, force)
    _add_prior(target, factor, norm, force)
    weights, inverse_rates, drop, squares = exact.weights, exact.inverse_rates, 0.0, 0.0
    for j in range(len(rates)):
        change = rates[j] * inverse_rates[j] - 1
        drop -= weights[j] * log_ratio(1.0, change)
        squares += weights[j] * change**2
    energy = target.beta * drop + target.prior_strength * squares / 2
    energy += target.stiffness * (norm - 1 - np.log(norm)) + dimension**2 * norm
    for k in range(dimension):
        energy -= 2 * (dimension - k) * np.log(factor[k, 2 * k])
    return energy, drop


@routine
def _add_prior(target: Target, factor: Array, norm: float, force: Array) -> None:
    """From the pull on B to the whole force on the coordinates."""
    dimension, entries, forces = len(factor), factor.reshape(-1), force.reshape(-1)
    radial = 2 * (target.stiffness * (1 / norm - 1) - dimension**2)
    for k in range(len(entries)):
        forces[k] += radial * entries[k]
    for k in range(dimension):
        force[k, 2 * k] = force[k, 2 * k] * factor[k, 2 * k] + 2 * (dimension - k)


@routine
def _kick(momentum: Array, scales: Array, time: float, force: Array) -> None:
    forces = force.reshape(-1)
    for k in range(len(momentum)):
        momentum[k] += time * scales[k] * forces[k]


@routine
def _drift(factor: Array, scales: Array, time: float, momentum: Array) -> float:
    """Returns the new ‖B‖²."""
    dimension, entries = len(factor), factor.reshape(-1)
    for k in range(dimension):
        place = 2 * k * (dimension + 1)
        move = time * scales[place] * momentum[place]
        entries[place] = entries[place] * np.exp(move) - move  # the next loop adds `move` back
    norm = 0.0
    for k in range(len(entries)):
        entries[k] += time * scales[k] * momentum[k]
        norm += entries[k] * entries[k]
    return norm


@routine
def _squared(values: Array) -> float:
    total = 0.0
    for k in range(len(values)):
        total += values[k] * values[k]
    return total


@routine
def _copy(source: Array, destination: Array) -> None:
    """Far quicker to compile than assigning to a slice."""
    for k in range(len(source)):
        for i in range(source.shape[1]):
            destination[k, i] = source[k, i]
