"""Control variates of a smooth density π: for any field v, div v + v·∇log π has a mean of zero."""

import numpy as np

from inregion.arrays import Array
from inregion.estimation.problem import Problem
from inregion.spaces.basis import adjoint, state_of_factor, trace


class SteinControls:
    """The fields are shaped by `typical` factors (n, D, D), which must not be among the draws averaged."""

    def __init__(self, problem: Problem, typical: Array) -> None:
        self.centre = typical.mean(axis=0)
        dimension, data = problem.dimension, problem.data
        mean = state_of_factor(typical).mean(axis=0)
        # The mean of so few states is noisy, but its diagonal is not.
        smooth = np.diag(mean.diagonal())
        generators = [problem.ml_state, smooth]
        for state in (mean, smooth, np.eye(dimension) / dimension):
            rates = data.measurement.rates(problem.to_data_basis(state))
            generators.append(problem.to_ml_basis(problem.objective.gradient(rates)) / data.copies)
        self.generators = np.array(generators)

    def __call__(self, factors: Array, forces: Array) -> Array:
        """(n, controls)."""
        return np.hstack([self._by_columns(factors, forces), self._by_generators(factors, forces)])

    def _by_columns(self, factors: Array, forces: Array) -> Array:
        """Fields that stretch or shift a group of columns, below the diagonal or on it."""
        centre, dimension = self.centre, len(self.centre)
        below, entries_below = np.tri(dimension, k=-1), np.arange(dimension)[::-1]
        pushes = np.einsum("nii->ni", forces).real
        by_column = (
            np.einsum("nik,nik->nk", ((factors - centre) * below).conj(), forces).real + 2 * entries_below,
            np.einsum("ik,nik->nk", centre.conj() * below, forces).real,
            pushes,
            pushes * np.log(np.einsum("nii->ni", factors).real / centre.diagonal().real) + 1,
        )
        # One column, one more, two, four, …: the first ones differ most from each other.
        starts = [0, *(2**power for power in range((dimension - 1).bit_length()))]
        return np.hstack([np.add.reduceat(each, starts, axis=1) for each in by_column])

    def _by_generators(self, factors: Array, forces: Array) -> Array:
        """The fields v = H A, and v = A A† A, on the full square matrices A with the same A A† as B."""
        dimension = len(self.centre)
        forces = forces.copy()
        pushes, entries = np.einsum("nii->ni", forces), np.einsum("nii->ni", factors).real
        pushes.real = (pushes.real - 2 * (dimension - np.arange(dimension))) / entries
        moments, products = forces @ adjoint(factors), factors @ adjoint(factors)
        flat = moments.reshape(len(moments), -1).view(float)
        linear = flat @ self.generators.reshape(len(self.generators), -1).view(float).T
        cubic = np.einsum("ni,ni->n", flat, products.reshape(len(flat), -1).view(float))
        return np.column_stack(
            [linear + 2 * dimension * trace(self.generators), cubic + 4 * dimension * trace(products)]
        )
