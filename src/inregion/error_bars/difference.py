"""The difference b − a of one quantity between two sets of counts.

Its lower end pairs the low reading of b with the high one of a, and its upper end the other two, so that the
biases of a nonlinear quantity are never assumed to cancel. The distances from two readings to the ends of
their own intervals add in quadrature, as in Newcombe's interval for the difference of two proportions.
"""

from dataclasses import dataclass

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.error_bars.reading import PLAUSIBLE, Bracket, deviations_for, part_of
from inregion.measurement.readout import ReadoutMeasurement

SLACK = 4.0  # standard deviations by which a shared calibration may carry both readings beyond a limit
UP, DOWN = 1, -1


def share_calibration(a: CountData, b: CountData) -> bool:
    """Whether one readout calibration, or one counted background, corrects both: its counts are the same."""
    first, second = calibration_counts(a), calibration_counts(b)
    return len(first) == len(second) > 0 and all(
        one.shape == other.shape and np.allclose(one, other, rtol=1e-9, atol=0)
        for one, other in zip(first, second, strict=True)
    )


@dataclass(frozen=True)
class _Side:
    """What one bracket says about one end of its quantity."""

    value: float
    reach: float  # from the value to that end, through the noise that is not shared
    shifts: Array  # of the value, by the calibration
    variance_of_shots: float


@dataclass(frozen=True)
class Difference:
    """It has the numbers of a `Bracket`, and all are NaN if those of either source are."""

    a: Bracket
    b: Bracket
    shared: bool  # one calibration corrects both

    @property
    def estimate(self) -> float:
        a, b = (each.image(each.between(self._slack(each))) for each in (self.a, self.b))
        return float(np.clip(b - a, -self._range, self._range))

    @property
    def error(self) -> float:
        return (self._end(UP, 1) - self._end(DOWN, 1)) / 2

    @property
    def error_calibration(self) -> float:
        pairs = [self._sides(way, 1) for way in (UP, DOWN)]
        calibration = sum(self._calibration_variance(a, b) for a, b in pairs)
        shots = sum(a.variance_of_shots + b.variance_of_shots for a, b in pairs)
        return part_of(self.error, calibration, calibration + shots)

    @property
    def error_shots(self) -> float:
        return float(np.sqrt(self.error**2 - self.error_calibration**2))

    def interval(self, credibility: float) -> tuple[float, float]:
        ends = [self._end(way, deviations_for(credibility)) for way in (DOWN, UP)]
        lower, upper = np.clip(ends, -self._range, self._range)
        return float(lower), float(upper)

    @property
    def _range(self) -> float:
        least, most = map(self.a.image, self.a.limits)
        return abs(most - least)

    def _end(self, way: int, z: float) -> float:
        a, b = self._sides(way, z)
        shared = z**2 * self._calibration_variance(a, b) if self.shared else 0.0
        return b.value - a.value + way * float(np.sqrt(a.reach**2 + b.reach**2 + shared))

    def _sides(self, way: int, z: float) -> tuple[_Side, _Side]:
        return self._side(self.a, -way, z), self._side(self.b, way, z)

    def _side(self, bracket: Bracket, way: int, z: float) -> _Side:
        is_high = (way == UP) == (bracket.slope >= 0)  # a falling function swaps the readings
        reading = (bracket.high if is_high else bracket.low).at(
            bracket.values(self._slack(bracket))[int(is_high)]
        )
        slope, of_shots = bracket.slope, reading.without_calibration()
        own = of_shots if self.shared else reading
        value, end = bracket.image(own.value), bracket.image(own.ends(z)[int(is_high)])
        return _Side(
            value, abs(end - value), slope * reading.calibration_shifts, slope**2 * float(of_shots.variance)
        )

    def _slack(self, bracket: Bracket) -> float:
        """To move one reading back into the limits would undo a shift that it shares with the other."""
        return SLACK * float(np.sqrt(bracket.high.calibration_variance)) if self._cancels else 0.0

    def _calibration_variance(self, a: _Side, b: _Side) -> float:
        apart = float(a.shifts @ a.shifts + b.shifts @ b.shifts)
        if not self.shared or a.shifts.shape != b.shifts.shape:  # a quantity without a value has no shifts
            return apart
        together = float(((b.shifts - a.shifts) ** 2).sum())
        return together if self._cancels else max(together, apart)

    @property
    def _cancels(self) -> bool:
        return self.shared and not (_may_be_flat(self.a) or _may_be_flat(self.b))


def _may_be_flat(bracket: Bracket) -> bool:
    """A negativity, say, stays at zero while the calibration moves the other source's."""
    return bracket.low is not bracket.high and bool(bracket.low.ends(PLAUSIBLE)[0] <= bracket.limits[0])


def calibration_counts(data: CountData) -> list[Array]:
    if isinstance(data.measurement, ReadoutMeasurement):
        return list(data.measurement.calibration.tables)
    if data.background and data.background.variances.any():
        return [data.background.means, data.background.variances]
    return []
