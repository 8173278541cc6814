"""An estimate with the shape of its noise, and the confidence interval that follows."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri

from inregion.arrays import Array


@dataclass(frozen=True)
class Reading:
    """All three have one shape, and are NaN where the counts do not determine the quantity."""

    value: Array
    variance: Array
    third_cumulant: Array

    def at(self, value: Array | float) -> "Reading":
        return replace(self, value=np.asarray(value))

    def widened(self, factor: Array | float) -> "Reading":
        """With `factor` times the variance, as if the counts came in bunches of that size."""
        return Reading(self.value, factor * self.variance, factor**2 * self.third_cumulant)

    def mean(self) -> "Reading":
        return Reading(self.value.mean(), self.variance.mean(), self.third_cumulant.mean())

    def ends(self, z: float) -> tuple[Array, Array]:
        """The score interval: all θ within z standard deviations of the value, with the variance taken at θ.

        Near a pure state the noise is that of a count of rare failures, whose variance grows with their mean,
        at the slope k/v. This is Wilson's interval for any weighted sum of counts.
        """
        shift = z**2 * self.third_cumulant / (2 * self.variance + np.finfo(float).tiny)
        half = np.sqrt(shift**2 + z**2 * self.variance)
        return self.value + shift - half, self.value + shift + half


@dataclass(frozen=True)
class Bracket:
    """A reading that does not overstate a quantity, and one that does not understate it. They may be one."""

    low: Reading
    high: Reading
    limits: tuple[float, float]  # of the quantity, over all states
    share_of_high: float = 0.0  # in the estimate

    @property
    def estimate(self) -> float:
        low, high = self._values()
        return float(low + self.share_of_high * (high - low))

    @property
    def error(self) -> float:
        """Half the width at one standard deviation, which the limits do not cut."""
        lower, upper = self._ends(1)
        return float(upper - lower) / 2

    @property
    def was_moved(self) -> bool:
        """Whether the estimate is a limit only because the readings lie noticeably beyond it."""
        return self.estimate in self.limits and bool(abs(self.low.value - self.estimate) > self.error / 100)

    def interval(self, credibility: float) -> tuple[float, float]:
        lower, upper = np.clip(self._ends(-ndtri((1 - credibility) / 2)), *self.limits)
        return float(lower), float(upper)

    def _ends(self, z: float) -> tuple[Array, Array]:
        low, high = self._values()
        return self.low.at(low).ends(z)[0], self.high.at(high).ends(z)[1]

    def _values(self) -> Array:
        """In order, and within the limits, so that no interval is cut to a point. One NaN makes both so."""
        values = [self.low.value, self.high.value]
        return np.clip([np.min(values), np.max(values)], *self.limits)


def exactly(value: float) -> Bracket:
    reading = Reading(np.array(value), np.zeros(()), np.zeros(()))
    return Bracket(reading, reading, (value, value))


UNKNOWN = exactly(np.nan)
