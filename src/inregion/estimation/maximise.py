"""The maximum of the likelihood over all states, with a certificate."""

from dataclasses import dataclass

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.estimation.likelihood import Likelihood
from inregion.estimation.objective import Objective
from inregion.states.basis import adjoint, state_of_factor
from inregion.states.factor import free_directions, newton_step, pull_back
from inregion.states.projection import nearest_state_factor

TOLERANCE = 1e-6  # in log L
ROUNDS, GRADIENT_STEPS, NEWTON_STEPS, HALVINGS = 40, 150, 25, 100
STALLED_ROUNDS = 4


@dataclass(frozen=True)
class Maximum:
    factor: Array  # (D, rank), with orthogonal columns of falling length
    gap: float  # log L is at most this far below its maximum


def maximise(likelihood: Likelihood) -> Maximum:
    """Accelerated projected gradient finds the rank; Newton's method on that rank adds the last digits.

    The certificate needs the gradient to a relative 1e-6/N, which gradient steps alone reach very slowly.
    """
    factor = np.eye(likelihood.dimension, dtype=complex) / np.sqrt(likelihood.dimension)
    best, stalled = Maximum(factor, optimality_gap(likelihood, factor)), 0
    for _ in range(ROUNDS):
        if best.gap <= _reachable_gap(likelihood) or stalled == STALLED_ROUNDS:
            break
        before = likelihood.rates(factor)
        found = _polish(likelihood, _accelerated_projected_gradient(likelihood, factor))
        factor = found.factor
        climbed = _gain(likelihood, before, likelihood.rates(factor)) > _reachable_gap(likelihood)
        stalled = 0 if climbed or found.gap < best.gap / 2 else stalled + 1
        if climbed or found.gap < best.gap:
            best = found
    return best


def rough_maximum(data: CountData, start: Array | None = None, tolerance: float = 1e-2) -> Array:
    """A state near the ML one, by L-BFGS on its factor, until a step gains less than `tolerance` in log L."""
    from scipy.optimize import minimize

    objective, dimension = Objective(data), data.dimension
    start = np.eye(dimension) / dimension if start is None else start
    # A column of zeros would stay zero.
    values, vectors = np.linalg.eigh(start)
    factor = vectors * np.sqrt(values.clip(min=0) + 1 / (dimension * np.sqrt(objective.copies) + dimension))
    first, unit = objective.value(objective.rates(factor)), np.sqrt(objective.copies)

    def loss(parts: Array) -> tuple[float, Array]:
        factor = parts.view(complex).reshape(dimension, dimension) / unit
        rates = objective.rates(factor)
        slope = -2 / unit * objective.gradient(rates) @ factor
        return 1 + (first - objective.value(rates)) / objective.copies, slope.view(float).ravel() / unit**2

    options = {"ftol": tolerance / objective.copies, "gtol": 0, "maxiter": 400, "maxcor": 8}
    parts = np.ascontiguousarray(unit * factor, complex).view(float).ravel()
    parts = minimize(loss, parts, jac=True, method="L-BFGS-B", options=options).x
    return state_of_factor(parts.view(complex).reshape(dimension, dimension))


def optimality_gap(likelihood: Likelihood, factor: Array) -> float:
    """A bound on max log L − log L(ρ), from concavity: the largest eigenvalue of G^-½ ∇ G^-½.

    G is the mean of G_s/tr(ρ G_s) over copies. With several settings whose G_s differ, log L need not be
    concave, and a small gap shows a local maximum only.
    """
    rates, weights = likelihood.rates(factor), likelihood.weights
    mean_sum = likelihood.weighted_sum(-weights.clip(max=0) / rates) + weights.sum() * np.eye(len(factor))
    values, vectors = np.linalg.eigh(mean_sum / weights.clip(min=0).sum())
    whitening = vectors / np.sqrt(values.clip(min=1e-12 * values[-1]))
    largest = np.linalg.eigvalsh(adjoint(whitening) @ likelihood.gradient(rates) @ whitening)[-1]
    return max(float(largest), 0.0)


def _rounding(likelihood: Likelihood) -> float:
    return float(8 * np.finfo(float).eps * np.abs(likelihood.weights).sum())


def _reachable_gap(likelihood: Likelihood) -> float:
    return max(TOLERANCE, _rounding(likelihood))


def _gain(likelihood: Likelihood, rates: Array, new_rates: Array) -> float:
    return float(likelihood.weights @ np.log(new_rates / rates)) if new_rates.min() > 0 else -np.inf


def _accelerated_projected_gradient(likelihood: Likelihood, factor: Array) -> Array:
    """Shang, Zhang and Ng's ascent, with backtracking and with restarts of the momentum."""
    state, rates = factor @ adjoint(factor), likelihood.rates(factor)
    ahead, ahead_rates, age = state, rates, 0
    length = 1 / np.abs(likelihood.weights).sum()
    for _ in range(GRADIENT_STEPS):
        gradient = likelihood.gradient(ahead_rates)
        for _ in range(HALVINGS):
            trial = nearest_state_factor(ahead + length * gradient)
            trial = trial[:, trial.any(axis=0)]
            new_state, new_rates = trial @ adjoint(trial), likelihood.rates(trial)
            move, ratios = new_state - ahead, new_rates / ahead_rates
            # The change of the gradient along the move, unlike that of log L, survives rounding.
            if ratios.min() > 0.1:
                curvature = np.abs(likelihood.weights) @ ((ratios - 1) ** 2 / ratios)
                if length * curvature <= np.vdot(move, move).real:
                    break
            length /= 2
        else:
            break
        age = 0 if np.vdot(move, new_state - state).real < 0 else age + 1
        if (new_rates < rates * 0.6).any():  # momentum could carry this rate below zero
            age = 0
        momentum = age / (age + 3)
        ahead = new_state + momentum * (new_state - state)
        ahead_rates = new_rates + momentum * (new_rates - rates)
        factor, state, rates, length = trial, new_state, new_rates, length * 1.2
    return factor


def _polish(likelihood: Likelihood, factor: Array) -> Maximum:
    negligible = max(0.1 * TOLERANCE / np.abs(likelihood.weights).sum(), 1e-18)
    for steps_left in range(NEWTON_STEPS, -1, -1):
        basis, lengths, _ = np.linalg.svd(factor)
        lengths = lengths[lengths**2 > negligible]
        factor = basis[:, : len(lengths)] * lengths / np.linalg.norm(lengths)
        gap = optimality_gap(likelihood, factor)
        if gap <= _reachable_gap(likelihood) / 4 or not steps_left:
            break
        rates = likelihood.rates(factor)
        directions = basis @ free_directions(*factor.shape)
        fisher = likelihood.second_moment(likelihood.weights / rates**2)
        step = newton_step(*pull_back(factor, directions, -likelihood.gradient(rates), fisher))
        if np.abs(step).max() < 1e-16:
            break
        factor = _climb(likelihood, factor, rates, np.tensordot(step, directions, 1))
    return Maximum(factor, gap)


def _climb(likelihood: Likelihood, factor: Array, rates: Array, step: Array) -> Array:
    for halvings in range(HALVINGS):
        trial = factor + step / 2**halvings
        trial /= np.linalg.norm(trial)
        if _gain(likelihood, rates, likelihood.rates(trial)) > -_rounding(likelihood):
            return trial
    return factor
