"""Laplace's method for Z(β) = ∫ p exp(−βΔ) in the Cholesky factor, with logarithms on its diagonal.

There the boundary of the state space is infinitely far away, so one Gaussian fits whatever the rank.
Then λ_crit ≈ Z(1), κ = −d log Z/d log β, C ≈ P(κ, t) and S ≈ Z t^κ/Γ(κ + 1).
"""

from dataclasses import dataclass
from math import lgamma, log, pi

import numpy as np
from scipy.special import gammainc

from inregion.arrays import Array
from inregion.estimation.problem import Problem
from inregion.states.basis import state_of_factor, to_traceless
from inregion.states.factor import (
    free_directions,
    log_prior_norm,
    newton_step,
    overlaps,
    prior_powers,
    pull_back,
)

NEWTON_STEPS, HALVINGS = 200, 50
LOG_STEP = 0.05  # of β or of the prior's strength, for derivatives


@dataclass(frozen=True)
class Laplace:
    log_lambda_crit: float
    mean_drop: float  # κ

    def credibility(self, drops: Array) -> Array:
        return gammainc(self.mean_drop, drops)

    def log_size(self, drops: Array) -> Array:
        return self.log_lambda_crit + self.mean_drop * np.log(drops) - lgamma(self.mean_drop + 1)


def laplace(problem: Problem) -> Laplace:
    strength, dimension = problem.prior_strength, problem.dimension
    start = np.diag(np.sqrt(problem.estimate.eigenvalues + dimension / (problem.data.copies + dimension)))
    log_z, mode = _Integrand(problem, 1.0, strength).integrate(start / start[0, 0] + 0j)
    colder, hotter = (
        _Integrand(problem, np.exp(sign * LOG_STEP), strength).integrate(mode)[0] for sign in (1, -1)
    )
    if strength:
        log_z -= _log_prior_mass(problem, mode)
    # Only with almost no data does the approximation leave the ranges λ_crit ≤ 1 and κ > 0.
    return Laplace(min(log_z, -1e-3), max((hotter - colder) / (2 * LOG_STEP), 0.05))


def _log_prior_mass(problem: Problem, start: Array) -> float:
    """log of the mean of the Gaussian prior's exponential over the uniform prior.

    The method's error is known for a flat prior, whose mass is 1, and vanishes for a narrow one, whose
    mass falls as strength^(−d/2). That exponent says how much of the error to take off.
    """
    log_mass, mode = _Integrand(problem, 0.0, problem.prior_strength).integrate(start)
    narrower = _Integrand(problem, 0.0, problem.prior_strength * np.exp(LOG_STEP)).integrate(mode)[0]
    flat_error = _Integrand(problem, 0.0, 0.0).integrate(np.eye(len(start), dtype=complex))[0]
    narrowness = (log_mass - narrower) / LOG_STEP / ((len(start) ** 2 - 1) / 2)
    return log_mass - flat_error * max(0, 1 - narrowness)


class _Integrand:
    """ψ = βΔ − log p as a function of the factor with B_11 = 1."""

    def __init__(self, problem: Problem, beta: float, strength: float) -> None:
        self.problem, self.beta, self.strength = problem, beta, strength
        self.powers = prior_powers(problem.dimension) + 1  # one more, from the logarithm's Jacobian
        self.directions = free_directions(problem.dimension, problem.dimension)
        self.diagonal_powers = overlaps(self.directions, np.diag(self.powers))

    def integrate(self, factor: Array) -> tuple[float, Array]:
        """log Z and the mode, by Newton's method from `factor`."""
        for _ in range(NEWTON_STEPS):
            gradient, hessian = self._derivatives(factor)
            step = newton_step(gradient, hessian)
            value, better = self._value(factor), None
            if -step @ gradient > 1e-9:
                trials = (
                    self._moved(factor, step / max(1, np.abs(step).max()) / 2**k) for k in range(HALVINGS)
                )
                better = next((trial for trial in trials if self._value(trial) < value), None)
            if better is None:
                break
            factor = better
        log_gaussian = (len(hessian) * log(2 * pi) - np.linalg.slogdet(hessian)[1]) / 2
        return float(log_gaussian - value - log_prior_norm(len(factor))), factor

    def _value(self, factor: Array) -> float:
        state = state_of_factor(factor)
        offsets = self.problem.offsets(state)
        log_prior = self.powers @ np.log(factor.diagonal().real) - len(factor) ** 2 * log(
            np.vdot(factor, factor).real
        )
        gaussian = self.strength * (offsets @ self.problem.curvature @ offsets) / 2
        return float(self.beta * self.problem.drop(state) + gaussian - log_prior)

    def _derivatives(self, factor: Array) -> tuple[Array, Array]:
        problem, likelihood, state = self.problem, self.problem.likelihood, state_of_factor(factor)
        rates = 1 + problem.rate_changes(state)
        by_state = self.strength * problem.curvature @ problem.offsets(state)
        by_state -= self.beta * (likelihood.weights / rates) @ likelihood.coordinates
        curvature = likelihood.second_moment(likelihood.weights * (self.beta / rates**2 + self.strength))
        gradient, hessian = pull_back(factor, self.directions, to_traceless(by_state), curvature)

        entries, norm = overlaps(self.directions, factor), np.vdot(factor, factor).real
        gradient += 2 * len(factor) ** 2 * entries / norm
        hessian += (
            2 * len(factor) ** 2 * (np.eye(len(entries)) / norm - 2 * np.outer(entries, entries) / norm**2)
        )

        on_diagonal = self.diagonal_powers > 0
        scales = np.where(on_diagonal, entries, 1)
        gradient *= scales
        return gradient - self.diagonal_powers, hessian * np.outer(scales, scales) + np.diag(
            on_diagonal * gradient
        )

    def _moved(self, factor: Array, step: Array) -> Array:
        change = np.tensordot(step, self.directions, 1)
        moved = factor + change
        np.fill_diagonal(moved, factor.diagonal() * np.exp(change.diagonal()))
        return moved
