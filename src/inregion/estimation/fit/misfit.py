"""By how much counts miss, and the scale factor that follows."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from inregion.arrays import Array


@dataclass(frozen=True)
class Misfit:
    statistic: float
    expected: float
    p_value: float

    @property
    def scale(self) -> float:
        """The Particle Data Group's scale factor."""
        return float(np.sqrt(max(self.statistic / self.expected, 1)))


def residuals(counts: Array, means: Array) -> Array:
    """Freeman and Tukey's, which have about unit variance even where the mean count is small."""
    return np.sqrt(counts) + np.sqrt(counts + 1) - np.sqrt(4 * means + 1)


def misfit_of(fit: Mapping[Any, Any], has_rounds: bool = False) -> Misfit | None:
    """Of the first test that rejects, from the variables of `goodness_of_fit`.

    Many rounds that agree with each other would dilute a misfit of their sums, so there the larger counts.
    """
    found = []
    for prefix in ("fit", "fit_second"):
        if f"{prefix}_level" in fit:
            statistic, expected, p_value, level = (
                float(fit[f"{prefix}_{key}"].values) for key in ("statistic", "expected", "p_value", "level")
            )
            if p_value <= level:  # with no outcome to spare, next to no misfit is expected: take one
                found.append(Misfit(statistic, max(expected, 1.0), p_value))
    return max(found if has_rounds else found[:1], key=lambda each: each.scale, default=None)
