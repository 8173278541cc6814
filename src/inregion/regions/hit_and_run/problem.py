"""A problem written out in kets and d × d matrices, as hit-and-run and the paper's formulas need it."""

from functools import cached_property, lru_cache

from inregion.arrays import Array
from inregion.estimation.estimate import with_floor
from inregion.estimation.problem import Problem
from inregion.regions.hit_and_run.likelihood import Likelihood
from inregion.spaces.basis import to_coordinates


class DenseProblem(Problem):
    """It serves up to five qubits."""

    @cached_property
    def likelihood(self) -> Likelihood:
        return Likelihood.of(self.data).relative_to(self.estimate.basis, self.estimate.eigenvalues)

    @cached_property
    def gradient(self) -> Array:
        return self.likelihood.weights @ self.likelihood.coordinates

    @cached_property
    def curvature(self) -> Array:
        """The Hessian (d, d) of Δ, which may be singular."""
        return self.likelihood.second_moment(self.likelihood.weights)

    @cached_property
    def fisher(self) -> Array:
        return with_floor(self.curvature)

    def offsets(self, states: Array) -> Array:
        """δ = r − r_ML, (..., d)."""
        return to_coordinates(states - self.ml_state)

    def gaussian_drop(self, states: Array) -> Array:
        """The paper's second-order expansion of Δ."""
        offsets = self.offsets(states)
        return ((offsets @ self.fisher / 2 - self.gradient) * offsets).sum(axis=-1)


@lru_cache(maxsize=1)  # the regions and then the posterior ask for the same one
def written_out(problem: Problem) -> DenseProblem:
    if isinstance(problem, DenseProblem):
        return problem
    return DenseProblem(problem.data, problem.estimate, problem.prior)
