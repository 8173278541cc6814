"""Counts with their fit, their error bars and their warnings: what `certify`, `compare` and `plan` share."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass

import xarray as xr

from inregion.analysis.cautions import CountsWarning, cautions
from inregion.analysis.hints import bit_order_hint
from inregion.data.span import dimensions_spanned
from inregion.error_bars.bars import ErrorBars
from inregion.estimation.fit import goodness_of_fit, misfit_of
from inregion.estimation.problem import Problem
from inregion.progress import step
from inregion.seeds import generator


@dataclass(frozen=True)
class Examination:
    fit: dict[str, xr.Variable]
    bars: ErrorBars
    warnings: list[str]

    @property
    def is_untested(self) -> bool:
        """The measurement has no outcome to spare for the test of fit."""
        return not (self.fit["fit_rejected"].values or self.fit["fit_degrees_of_freedom"].values)


def examine(problem: Problem, seed: int, progress: bool = False) -> Examination:
    data = problem.data
    with step("Testing the fit", progress):
        fit = goodness_of_fit(problem, generator(seed, "fit"))
        misfit = misfit_of(fit, bool(data.rounds))
        likely_cause = bit_order_hint(data, misfit, generator(seed, "bit order"))
    return Examination(
        fit,
        ErrorBars(data, problem.estimate.state, misfit, generator(seed, "quantities")),
        cautions(data, dimensions_spanned(data), misfit, likely_cause),
    )


def warn_the_caller(messages: Iterable[str]) -> None:
    """For a public function, whose caller's line is then shown."""
    for message in messages:
        warnings.warn(message, CountsWarning, stacklevel=3)
