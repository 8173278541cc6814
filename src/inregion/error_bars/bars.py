"""The error bars of some quantities, as objects."""

from dataclasses import dataclass

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.error_bars.crossfit import CrossFit
from inregion.error_bars.linear import LinearEstimator
from inregion.error_bars.reading import UNKNOWN, Bracket
from inregion.estimation.fit import Misfit
from inregion.quantities.base import Quantity

MAX_UNASKED_DIMENSION = 64  # beyond, a quantity that nobody asked for is not worth its fits

UNDETERMINED = "The measurement does not determine it."
UNSOLVED = "The measurement determines it so weakly that no estimate was found."
MOVED = "The estimate fell outside the possible range and was moved to its end; quote the interval."
TOO_LARGE = (
    "Left out beyond six qubits, where it would take several more fits of the state. To get it, ask for it "
    "by name (--quantity)."
)


@dataclass(frozen=True)
class ErrorBar:
    quantity: Quantity
    bracket: Bracket
    note: str  # why it has no value, or what to know about it


class ErrorBars:
    def __init__(
        self, data: CountData, ml_state: Array, misfit: Misfit | None, rng: np.random.Generator
    ) -> None:
        self.scale, self.scale_reason = misfit.scale if misfit else 1.0, _reason(misfit)
        self.estimator = LinearEstimator(data, ml_state, self.scale)
        self._crossfit = CrossFit(self.estimator, rng)

    def of(self, quantity: Quantity) -> ErrorBar:
        if quantity.space.dimension > MAX_UNASKED_DIMENSION and not quantity.on_request:
            return ErrorBar(quantity, UNKNOWN, TOO_LARGE)
        found = self._crossfit.bracket(quantity)
        if np.isnan(found.estimate):
            return ErrorBar(quantity, found, UNSOLVED if self.estimator.complete else UNDETERMINED)
        return ErrorBar(quantity, found, " ".join(filter(None, [MOVED * found.was_moved, quantity.note])))


def _reason(misfit: Misfit | None) -> str:
    if not misfit or misfit.scale == 1:
        return ""
    return (
        f"The counts' misfit is {misfit.statistic:,.1f} where shot noise gives about "
        f"{misfit.expected:,.1f}, and {misfit.scale:.2f} is the square root of that ratio. It allows for "
        "random scatter, but not for drift or any other systematic error."
    )
