"""Statistics of the counts, compared with the same statistics of counts simulated from the ML state."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from inregion.arrays import Array
from inregion.data.drawing import drawn_counts
from inregion.data.model import CountData

CHUNK, CHUNK_ENTRIES = 111, 2**20  # simulated sets, and counts, held at once
ENOUGH_WORSE = 20  # simulated sets; then the verdict is beyond doubt (Besag and Clifford)
TIE = 1e-3  # a difference in the statistic that is rounding


class Statistic(Protocol):
    name: str

    def observed(self) -> float: ...

    def simulated(self, counts: Array) -> Array:
        """(sets, M) → (sets,)."""


@dataclass
class Comparison:
    name: str
    level: float  # the p-value at or below which it rejects
    observed: float
    simulated: Array

    @property
    def worse(self) -> int:
        return int((self.simulated >= self.observed - TIE).sum())

    @property
    def p_value(self) -> float:
        return (self.worse + 1) / (len(self.simulated) + 1)

    @property
    def rejects(self) -> bool:
        return self.p_value <= self.level


def compared(
    levels: Mapping[Statistic, float], most: int, data: CountData, state: Array, rng: np.random.Generator
) -> list[Comparison]:
    """Each statistic at its level, all on the same simulated sets, of which there are at `most` so many."""
    found = {each: Comparison(each.name, levels[each], each.observed(), np.empty(0)) for each in levels}
    chunk, drawn = int(np.clip(CHUNK_ENTRIES // len(data.counts), 1, CHUNK)), 0
    while drawn < most and (undecided := [each for each in levels if found[each].worse < ENOUGH_WORSE]):
        counts = simulated_counts(data, state, rng, min(chunk, most - drawn))
        drawn += len(counts)
        for each in undecided:
            found[each].simulated = np.append(found[each].simulated, each.simulated(counts))
    return list(found.values())


def simulated_counts(data: CountData, state: Array, rng: np.random.Generator, sets: int) -> Array:
    """Multinomial counts (sets, M), with as many in each setting as the data have.

    Each set redraws the calibration and a counted background, so that their noise is no misfit.
    """
    measurements = [data.measurement.redrawn(rng) for _ in range(sets)]
    if measurements[0] is data.measurement:
        del measurements[1:]
    rates = np.array([each.rates(state) for each in measurements]).clip(min=1e-200)
    if data.background and data.background.variances.any():
        means = data.shots * rates / data.over_settings(rates)
        rates = (means + data.background.shifts(rng, sets)).clip(min=1e-200)
    shots = np.ceil(data.setting_sums(data.counts) - TIE)
    return drawn_counts(data.setting, rates / data.over_settings(rates), shots, rng, sets)
