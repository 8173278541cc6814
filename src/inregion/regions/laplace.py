"""Laplace's method for Z(β) = ∫ p exp(−βΔ) in the Cholesky factor, with logarithms on its diagonal.

There the boundary of the state space is infinitely far away, so one Gaussian fits whatever the rank.
Then λ_crit ≈ Z(1), κ = −d log Z/d log β, C ≈ P(κ, t) and S ≈ Z t^κ/Γ(κ + 1).
"""

from dataclasses import dataclass
from functools import partial
from math import lgamma, log, pi

import numpy as np
from scipy.linalg.lapack import dtrtri
from scipy.special import gammainc

from inregion.arrays import Array
from inregion.estimation.problem import Problem
from inregion.spaces.basis import state_of_factor
from inregion.spaces.factor import (
    at_places,
    free_places,
    from_places,
    log_prior_norm,
    prior_powers,
    pulled_back_bend,
)

HESSIANS, HALVINGS = 100, 20
COORDINATES_PER_STEP = 4  # a Hessian costs about as much as one step for this many coordinates
DECREMENT = 1e-9  # twice what is left of ψ above its minimum
BETA_STEP, STRENGTH_STEP = 0.02, 0.05  # in their logarithms, for derivatives


@dataclass(frozen=True)
class Laplace:
    log_lambda_crit: float
    mean_drop: float  # κ

    def credibility(self, drops: Array) -> Array:
        return gammainc(self.mean_drop, drops)

    def log_size(self, drops: Array) -> Array:
        return self.log_lambda_crit + self.mean_drop * np.log(drops) - lgamma(self.mean_drop + 1)


@dataclass(frozen=True)
class _Mode:
    log_z: float
    factor: Array
    whitening: Array


def laplace(problem: Problem) -> Laplace:
    strength, dimension, copies = problem.prior_strength, problem.dimension, problem.data.copies
    lengths = np.sqrt(problem.estimate.eigenvalues + dimension / (copies + dimension))
    # Two temperatures close to β = 1 give both the value there and the slope.
    colder = _Integrand(problem, np.exp(BETA_STEP), strength).integrate(_start(lengths, copies))
    hotter = _Integrand(problem, np.exp(-BETA_STEP), strength).integrate(colder)
    log_z = (colder.log_z + hotter.log_z) / 2 - (_log_prior_mass(problem, hotter) if strength else 0)
    # Only with almost no data does the approximation leave the ranges λ_crit ≤ 1 and κ > 0.
    return Laplace(min(log_z, -1e-3), max((hotter.log_z - colder.log_z) / (2 * BETA_STEP), 0.05))


def _start(lengths: Array, copies: float) -> _Mode:
    """A diagonal factor, with the Hessian that an information of N in every direction would give."""
    dimension, lengths = len(lengths), lengths / lengths[0]
    rows, columns = np.divmod(free_places(dimension, dimension) // 2, dimension)
    curvatures = 4 * (copies * lengths[columns] ** 2 + dimension**2)
    curvatures *= np.where(rows == columns, lengths[columns] ** 2, 1)
    return _Mode(np.nan, np.diag(lengths) + 0j, np.diag((curvatures + (rows == columns)) ** -0.5))


def _log_prior_mass(problem: Problem, start: _Mode) -> float:
    """log of the mean of the Gaussian prior's exponential over the uniform prior.

    The method's error is known for a flat prior, whose mass is 1, and vanishes for a narrow one, whose
    mass falls as strength^(−d/2). That exponent says how much of the error to take off.
    """
    mass = _Integrand(problem, 0.0, problem.prior_strength).integrate(start)
    narrower = _Integrand(problem, 0.0, problem.prior_strength * np.exp(STRENGTH_STEP)).integrate(mass).log_z
    flat_error = _Integrand(problem, 0.0, 0.0).integrate(_start(np.ones(problem.dimension), 0)).log_z
    narrowness = (mass.log_z - narrower) / STRENGTH_STEP / (problem.data.space.parameters / 2)
    return mass.log_z - flat_error * max(0, 1 - narrowness)


class _Integrand:
    """ψ = βΔ − log p as a function of the factor with B_11 = 1, in the eigenbasis of the ML state."""

    def __init__(self, problem: Problem, beta: float, strength: float) -> None:
        self.problem, self.beta, self.strength = problem, beta, strength
        self.powers = prior_powers(problem.dimension) + 1  # one more, from the logarithm's Jacobian
        self.places = free_places(problem.dimension, problem.dimension)
        self.diagonal_powers = self._coordinates(np.diag(self.powers))

    def integrate(self, start: _Mode) -> _Mode:
        """Newton's method, in which each Hessian serves for as many steps as it is worth."""
        factor, whitening = start.factor, start.whitening
        for _ in range(HESSIANS):
            factor = self._descend(factor, whitening)
            whitening, log_determinant = _whitened(self._hessian(factor))
            value, gradient = self._value_and_gradient(factor)
            if np.sum((gradient @ whitening) ** 2) <= 10 * DECREMENT:
                break
        log_gaussian = (len(whitening) * log(2 * pi) - log_determinant) / 2
        return _Mode(float(log_gaussian - value - log_prior_norm(len(factor))), factor, whitening)

    def _descend(self, factor: Array, whitening: Array) -> Array:
        """Nonlinear conjugate gradients, in coordinates where the last Hessian is the identity."""
        value, gradient = self._value_and_gradient(factor)
        pull = direction = -gradient @ whitening
        for _ in range(1 + len(gradient) // COORDINATES_PER_STEP):
            if pull @ pull <= DECREMENT:
                break
            step = whitening @ direction
            step /= max(1, np.abs(step).max())
            for _ in range(HALVINGS):
                trial = self._moved(factor, step)
                new_value, new_gradient = self._value_and_gradient(trial)
                before, after = gradient @ step, new_gradient @ step
                if new_value < value and after < -before / 3:
                    break
                step *= np.clip(before / (before - after), 0.1, 0.8) if after > 0 else 0.5
            else:
                break
            new_pull = -new_gradient @ whitening
            direction = new_pull + max(0, new_pull @ (new_pull - pull) / (pull @ pull)) * direction
            direction = direction if direction @ new_pull > 0 else new_pull
            factor, value, gradient, pull = trial, new_value, new_gradient, new_pull
        return factor

    def _value_and_gradient(self, factor: Array) -> tuple[float, Array]:
        state, norm, size = state_of_factor(factor), np.vdot(factor, factor).real, len(factor) ** 2
        changes = self.problem.term_changes(state)
        log_prior = self.powers @ np.log(factor.diagonal().real) - size * log(norm)
        by_term = self.strength * changes**2 / 2 - self.beta * np.log1p(changes)
        by_state = self._by_state(changes)
        by_factor = 2 * (by_state @ factor + (size - np.vdot(by_state, state).real) * factor) / norm
        return (
            float(self.problem.objective.weights @ by_term - log_prior),
            self._coordinates(by_factor) * self._scales(factor) - self.diagonal_powers,
        )

    def _by_state(self, changes: Array) -> Array:
        problem, by_term = self.problem, self.strength * changes - self.beta / (1 + changes)
        return problem.to_ml_basis(
            problem.objective.term_sum(problem.objective.weights * by_term / problem.ml_terms)
        )

    def _hessian(self, factor: Array) -> Array:
        problem, changes = self.problem, self.problem.term_changes(state_of_factor(factor))
        by_term = problem.objective.weights * (self.beta / (1 + changes) ** 2 + self.strength)
        coefficients = by_term / problem.ml_terms**2

        def bend(tangents: Array) -> Array:
            return problem.to_ml_basis(problem.objective.bend(coefficients, problem.to_data_basis(tangents)))

        times = partial(pulled_back_bend, factor, self.places, self._by_state(changes), bend)
        hessian = problem.objective.written_out(times, len(self.places))
        entries, norm = self._coordinates(factor), np.vdot(factor, factor).real
        hessian += (
            2 * len(factor) ** 2 * (np.eye(len(entries)) - 2 * np.outer(entries, entries) / norm) / norm
        )
        stretch = (self.diagonal_powers > 0) * (self._value_and_gradient(factor)[1] + self.diagonal_powers)
        return hessian * np.outer(self._scales(factor), self._scales(factor)) + np.diag(stretch)

    def _coordinates(self, matrix: Array) -> Array:
        return at_places(matrix, self.places)

    def _scales(self, factor: Array) -> Array:
        """The derivative of each entry by its coordinate, which on the diagonal is its logarithm."""
        return np.where(self.diagonal_powers > 0, self._coordinates(factor), 1)

    def _moved(self, factor: Array, step: Array) -> Array:
        change = from_places(step, self.places, factor.shape)
        moved = factor + change
        np.fill_diagonal(moved, factor.diagonal() * np.exp(change.diagonal()))
        return moved


def _whitened(hessian: Array) -> tuple[Array, float]:
    """W with Wᵀ H W = 1, and log det H. Away from the mode, negative curvatures count as positive."""
    try:
        root = np.linalg.cholesky(hessian)
        return dtrtri(root, lower=True)[0].T, 2 * float(np.log(root.diagonal()).sum())
    except np.linalg.LinAlgError:
        curvatures, axes = np.linalg.eigh(hessian)
        curvatures = np.abs(curvatures).clip(min=1e-13 * curvatures[-1])
        return axes / np.sqrt(curvatures), float(np.log(curvatures).sum())
