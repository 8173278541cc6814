"""The scatter between rounds that were added up, as a part of the statistic."""

import numpy as np

from inregion.arrays import Array
from inregion.data.noise import Scatter
from inregion.estimation.fit.statistic import Statistic

_NAME = "χ² between the rounds"


class WithRounds:
    """Given their sums, the rounds' scatter says nothing on the state, so it is simulated by itself."""

    def __init__(self, of_sums: Statistic | None, scatter: Scatter, rng: np.random.Generator) -> None:
        self.of_sums, self.scatter, self.rng = of_sums, scatter, rng
        self.name = f"{of_sums.name}, plus the {_NAME}" if of_sums else _NAME

    def observed(self) -> float:
        return self.scatter.statistic + (self.of_sums.observed() if self.of_sums else 0)

    def simulated(self, counts: Array) -> Array:
        mean, variance = self.scatter.mean, self.scatter.variance
        between = self.rng.gamma(mean**2 / variance, variance / mean, len(counts))
        return between + (self.of_sums.simulated(counts) if self.of_sums else 0)
