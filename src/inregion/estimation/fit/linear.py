"""χ² of the linear model: the best fit among all Hermitian matrices, positive or not.

That model has no boundary, so to first order the statistic's distribution does not depend on the state's
rank, and simulating it from the ML state gives a p-value that is uniform for good counts.

Where counts are few, the mean of χ² still follows the state, which the ML estimate gets slightly wrong. So
the change of that mean is estimated from the counts and taken off, as in Farrington's statistic.
"""

import numpy as np
from scipy.linalg import cholesky
from scipy.linalg.lapack import dtrtri

from inregion.arrays import Array
from inregion.estimation.problem import Problem
from inregion.estimation.scores import Scores
from inregion.spaces.basis import softened

PSEUDO_COUNTS = 2  # in each variance, so that a single count in a rare outcome is no misfit
RIDGE = 1e-14  # of the information, for the directions that an incomplete measurement does not see


class LinearModel:
    name = "χ² of the best linear fit, which need not be a positive matrix"

    def __init__(self, problem: Problem) -> None:
        self.data = data = problem.data
        state = softened(problem.estimate.state, 1e-3 / (1 + data.copies))
        variances = data.probabilities(state) * data.shots + data.background_variances + PSEUDO_COUNTS
        self.scores = Scores(data, state, variances)
        information = self.scores.written_out()
        information[np.diag_indices_from(information)] += RIDGE * (np.trace(information) + 1)
        root = cholesky(information.T, lower=True, overwrite_a=True)  # in place, since it can be 130 MB
        self.axes = dtrtri(root, lower=True, overwrite_c=True)[0]  # its rows are changes of unit information
        step = data.measurement.batch
        blocks = (self._count_changes(self.axes[start : start + step]) for start in range(0, len(root), step))
        leverages = sum((block**2).sum(axis=0) for block in blocks) / variances
        self.slopes = (1 - leverages) / variances  # of the mean of χ², by each mean count

    def observed(self) -> float:
        return float(self.simulated(self.data.counts[None])[0])

    def simulated(self, counts: Array) -> Array:
        scores = self.scores
        surplus = counts - self.data.over_settings(counts) * scores.probabilities
        pulls = self.data.space.coordinates(scores.gradient(surplus / scores.variances))
        residuals = surplus - self._count_changes(pulls @ self.axes.T @ self.axes)
        return residuals**2 @ (1 / scores.variances) - surplus @ self.slopes

    def _count_changes(self, steps: Array) -> Array:
        """(n, d) → (n, M)."""
        return self.scores.exposures * self.scores.rate_changes(self.data.space.change(steps))
