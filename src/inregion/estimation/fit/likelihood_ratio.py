"""G = 2 Σ n log(n/μ), with μ the mean counts of the ML state.

At a rank-deficient estimate it has no χ² distribution, hence the simulations. A full refit of those would
flag good data too often, because noise gives the estimate more rank, and so more freedom, than the true
state has. They are refitted only within the rank that stands clear of the noise, and by one Newton step.
Both restrictions raise the simulated G, so they err towards a larger p-value.
"""

import numpy as np
from scipy.linalg import null_space, solve_triangular
from scipy.special import kl_div

from inregion.arrays import Array
from inregion.estimation.estimate import LEAST_INFORMATION, with_floor
from inregion.estimation.newton import Newton
from inregion.estimation.objective import TINY
from inregion.estimation.problem import Problem
from inregion.spaces.basis import adjoint

NOISE_DRAWS = 100


class LikelihoodRatio:
    """Without a refit, which only a gross misfit fails."""

    name = "likelihood-ratio statistic G = 2 Σ n log(n/μ) of the ML estimate"

    def __init__(self, problem: Problem) -> None:
        self.data = problem.data
        self.rates = self.data.measurement.rates(problem.estimate.state).clip(min=TINY)

    def observed(self) -> float:
        return max(float(self._at(self.rates, self.data.counts)), 0.0)

    def simulated(self, counts: Array) -> Array:
        return self._at(self.rates, counts)

    def _means(self, rates: Array, counts: Array) -> Array:
        return self.data.over_settings(counts) * (rates / self.data.over_settings(rates))

    def _at(self, rates: Array, counts: Array) -> Array:
        return 2 * kl_div(counts, self._means(rates, counts)).sum(axis=-1)


class RefittedLikelihoodRatio(LikelihoodRatio):
    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        super().__init__(problem)
        estimate, rank = problem.estimate, resolved_rank(problem, rng)
        self.newton = Newton(
            problem.objective, estimate.basis, np.sqrt(estimate.eigenvalues[:rank]), self.rates
        )
        hessian, space = self.newton.hessian(), self.data.space
        if space.fixed > 1:
            free = null_space(self.newton.slopes(space.constraints()), 1e-10)
            hessian = free @ (free.T @ hessian @ free) @ free.T
        self.inverse_hessian = np.linalg.pinv(hessian, 1e-13, hermitian=True)
        self.unresolved = estimate.state - self.newton.factor @ adjoint(self.newton.factor)

    def simulated(self, counts: Array) -> Array:
        """At the better of the ML state and the refitted one."""
        measurement = self.data.measurement
        gradients = measurement.weighted_sum((counts - self._means(self.rates, counts)) / self.rates)
        factors = self.newton.factor + self.newton.step(self.newton.slopes(gradients) @ self.inverse_hessian)
        states = self.data.space.allowed(factors @ adjoint(factors) + self.unresolved)
        rates = measurement.rates(states).clip(min=TINY)
        return np.minimum(super().simulated(counts), self._at(rates, counts))


def resolved_rank(problem: Problem, rng: np.random.Generator) -> int:
    """How many ML eigenvalues exceed the norm of the noise, which by Weyl's inequality cannot make them."""
    objective, space = problem.objective, problem.data.space
    curvatures = objective.weights / problem.ml_terms**2
    fisher = objective.written_out(
        lambda steps: space.coordinates(objective.bend(curvatures, space.change(steps))), space.parameters
    )
    try:
        root = np.linalg.cholesky(fisher + LEAST_INFORMATION * np.eye(len(fisher)))
    except np.linalg.LinAlgError:  # at an unknown rate, the observed information can be indefinite
        root = np.linalg.cholesky(with_floor(fisher))
    noise = solve_triangular(root.T, rng.standard_normal((len(root), NOISE_DRAWS)))
    norm = np.abs(np.linalg.eigvalsh(space.change(noise.T))).max()
    return max(1, int((problem.estimate.eigenvalues > norm).sum()))
