"""An estimate with the shape of its noise, and the confidence interval that follows."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri

from inregion.arrays import Array

PLAUSIBLE = 2.0  # standard deviations


@dataclass(frozen=True)
class Reading:
    """The first three have one shape, and are NaN where the counts do not determine the quantity."""

    value: Array
    variance: Array  # from the shots and the calibration together
    third_cumulant: Array
    # (..., K): how far each independent part of the noise of a calibration or a background moves the value
    calibration_shifts: Array

    @property
    def calibration_variance(self) -> Array:
        return (self.calibration_shifts**2).sum(axis=-1)

    def at(self, value: Array | float) -> "Reading":
        return replace(self, value=np.asarray(value))

    def widened(self, factor: Array | float) -> "Reading":
        """With `factor` times the variance, as if the counts came in bunches of that size."""
        shifts = np.sqrt(factor)[..., None] * self.calibration_shifts
        return Reading(self.value, factor * self.variance, factor**2 * self.third_cumulant, shifts)

    def mean(self) -> "Reading":
        shifts = self.calibration_shifts.mean(axis=tuple(range(self.calibration_shifts.ndim - 1)))
        return Reading(self.value.mean(), self.variance.mean(), self.third_cumulant.mean(), shifts)

    def without_calibration(self) -> "Reading":
        """As if the calibration were exact."""
        variance = np.maximum(self.variance - self.calibration_variance, 0)
        return replace(self, variance=variance, calibration_shifts=0 * self.calibration_shifts)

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
    function: Callable[[float], float] | None = None  # of the quantity, which is then what is reported

    def mapped(self, function: Callable[[float], float]) -> "Bracket":
        """Of a function of the quantity that rises, or falls, throughout its limits."""
        return replace(self, function=function)

    @property
    def estimate(self) -> float:
        return self.image(self.between())

    @property
    def error(self) -> float:
        """Half the width at one standard deviation, which the limits do not cut."""
        lower, upper = self._ends(1)
        return abs(self.slope) * float(upper - lower) / 2

    @property
    def error_calibration(self) -> float:
        """The part of the error that more shots would leave, because a calibration or background gives it.

        The gap between the readings grows with their noise, so it is divided as their variance is.
        """
        calibration = self.low.calibration_variance + self.high.calibration_variance
        return part_of(self.error, calibration, self.low.variance + self.high.variance)

    @property
    def error_shots(self) -> float:
        return float(np.sqrt(self.error**2 - self.error_calibration**2))

    @property
    def was_moved(self) -> bool:
        """Whether the estimate is a limit only because the readings lie noticeably beyond it."""
        estimate, (lower, upper) = self.between(), self._ends(1)
        return estimate in self.limits and bool(abs(self.low.value - estimate) > (upper - lower) / 200)

    def interval(self, credibility: float) -> tuple[float, float]:
        lower, upper = sorted(map(self.image, np.clip(self._ends(deviations_for(credibility)), *self.limits)))
        return lower, upper

    @property
    def slope(self) -> float:
        """Of the function, across one standard deviation, since its derivative may vanish at the estimate."""
        if self.function is None:
            return 1.0
        lower, upper = map(float, np.clip(self._ends(1), *self.limits))
        return (self.function(upper) - self.function(lower)) / (upper - lower) if lower < upper else 0.0

    def image(self, value: Array | float) -> float:
        """The function of a value. Beyond the limits it goes on as a straight line."""
        if self.function is None or np.isnan(value):
            return float(value)
        inside = float(np.clip(value, *self.limits))
        return float(self.function(inside)) + (self.slope * float(value - inside) if value != inside else 0)

    def values(self, slack: float = 0.0) -> Array:
        """In order, and within the limits, so that no interval is cut to a point. One NaN makes both so."""
        values, (least, most) = [self.low.value, self.high.value], self.limits
        return np.clip([np.min(values), np.max(values)], least - slack, most + slack)

    def between(self, slack: float = 0.0) -> float:
        """The estimate, before the function is applied."""
        low, high = self.values(slack)
        return float(low + self.share_of_high * (high - low))

    def _ends(self, z: float) -> tuple[Array, Array]:
        low, high = self.values()
        return self.low.at(low).ends(z)[0], self.high.at(high).ends(z)[1]


def part_of(error: float, part: Array | float, variance: Array | float) -> float:
    return error * float(np.sqrt(np.minimum(part / (variance + np.finfo(float).tiny), 1)))


def deviations_for(credibility: float) -> float:
    """The z of a two-sided interval."""
    return float(-ndtri((1 - credibility) / 2))


def exactly(value: float) -> Bracket:
    reading = Reading(np.array(value), np.zeros(()), np.zeros(()), np.zeros(0))
    return Bracket(reading, reading, (value, value))


UNKNOWN = exactly(np.nan)
