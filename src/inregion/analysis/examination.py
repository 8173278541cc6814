"""Counts with their error bars and their warnings, exactly as `certify` finds them, but with nothing else."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass

from inregion.analysis.cautions import CountsWarning, cautions
from inregion.analysis.hints import bit_order_hint
from inregion.data.model import CountData
from inregion.data.span import dimensions_spanned
from inregion.error_bars.bars import ErrorBars
from inregion.estimation.estimate import estimate
from inregion.estimation.fit import goodness_of_fit, misfit_of
from inregion.estimation.problem import Problem
from inregion.seeds import generator


@dataclass(frozen=True)
class Examination:
    bars: ErrorBars
    warnings: list[str]
    is_untested: bool  # the measurement has no outcome to spare for the test of fit


def examine(data: CountData, seed: int) -> Examination:
    problem = Problem(data, estimate(data))
    fit = goodness_of_fit(problem, generator(seed, "fit"))
    misfit = misfit_of(fit, bool(data.rounds))
    likely_cause = bit_order_hint(data, misfit, generator(seed, "bit order"))
    return Examination(
        ErrorBars(data, problem.estimate.state, misfit, generator(seed, "quantities")),
        cautions(data, dimensions_spanned(data), misfit, likely_cause),
        not (misfit or fit["fit_degrees_of_freedom"].values),
    )


def warn_the_caller(messages: Iterable[str]) -> None:
    """For a public function, whose caller's line is then shown."""
    for message in messages:
        warnings.warn(message, CountsWarning, stacklevel=3)
