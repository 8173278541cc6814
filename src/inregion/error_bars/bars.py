"""The error bars of some quantities, as objects."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.error_bars.crossfit import CrossFit
from inregion.error_bars.linear import LinearEstimator
from inregion.error_bars.reading import UNKNOWN, Bracket
from inregion.quantities.base import Quantity

MAX_UNASKED_DIMENSION = 64  # beyond, a quantity that nobody asked for is not worth its fits

UNDETERMINED = "The measurement does not determine it."
UNSOLVED = "The measurement determines it so weakly that no estimate was found."
MOVED = "The estimate fell outside the possible range and was moved to its end; quote the interval."
TOO_LARGE = "Left out beyond six qubits, where it would take several more fits of the state."


@dataclass(frozen=True)
class ErrorBar:
    quantity: Quantity
    bracket: Bracket
    note: str  # why it has no value, or what to know about it


class ErrorBars:
    def __init__(
        self, data: CountData, ml_state: Array, fit: Mapping[Any, Any], rng: np.random.Generator
    ) -> None:
        """`fit` is what `goodness_of_fit` gives."""
        self.scale, self.scale_reason = error_scale(fit)
        self.estimator = LinearEstimator(data, ml_state, self.scale)
        self._crossfit = CrossFit(self.estimator, rng)

    def of(self, quantity: Quantity) -> ErrorBar:
        if quantity.space.dimension > MAX_UNASKED_DIMENSION and not quantity.on_request:
            return ErrorBar(quantity, UNKNOWN, TOO_LARGE)
        found = self._crossfit.bracket(quantity)
        if np.isnan(found.estimate):
            return ErrorBar(quantity, found, UNSOLVED if self.estimator.complete else UNDETERMINED)
        return ErrorBar(quantity, found, MOVED if found.was_moved else "")


def error_scale(fit: Mapping[Any, Any]) -> tuple[float, str]:
    """The Particle Data Group's scale factor, for counts that scatter beyond shot noise, and its reason."""
    if not fit["fit_rejected"].values:
        return 1.0, ""
    # A measurement with no outcome to spare expects next to no misfit; it counts as one degree of freedom.
    found, expected = float(fit["fit_statistic"].values), max(float(fit["fit_expected"].values), 1.0)
    if found <= expected:
        return 1.0, ""
    scale = float(np.sqrt(found / expected))
    return scale, (
        f"No state explains the counts: their misfit is {found:,.1f}, where shot noise gives about "
        f"{expected:,.1f}. The errors are widened by the square root of that ratio, {scale:.2f}."
    )
