"""What a file tells about the noise of its counts, beside the counts themselves."""

from dataclasses import dataclass

import numpy as np

from inregion.arrays import Array


@dataclass(frozen=True)
class Scatter:
    """Pearson's χ² between groups of counts, with the mean and the variance that shot noise gives it."""

    statistic: float
    mean: float
    variance: float
    freedom: int


@dataclass(frozen=True, eq=False)
class Rounds:
    """Repeated bases that were added up. Their sums are all that the likelihood needs, but not the fit."""

    counts: Array  # (M,), the sums
    scatter: Scatter  # between the rounds, each at a rate of its own


@dataclass(frozen=True, eq=False)
class Background:
    """The effects hold it as (mean / rate) I, where the rate of each setting is estimated from the counts."""

    means: Array  # (M,), in counts
    variances: Array  # (M,), of the means; zero unless they were counted
    rate_slopes: Array  # (M,), the derivative of the log of its setting's rate by each count

    def shifts(self, rng: np.random.Generator, sets: int) -> Array:
        """How much counting it again might change the means, (sets, M)."""
        return np.sqrt(self.variances) * rng.standard_normal((sets, len(self.means)))
