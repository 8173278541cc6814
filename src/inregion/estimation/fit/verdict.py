"""Which tests some counts get, and what they found.

A calibrated test comes first, wherever the design has an outcome to spare. It cannot see counts that only a
matrix with a negative eigenvalue explains, so a conservative test stands beside it, and they share the level.
"""

import numpy as np
import xarray as xr

from inregion.data.model import CountData
from inregion.data.span import dimensions_spanned
from inregion.estimation.fit.likelihood_ratio import LikelihoodRatio, RefittedLikelihoodRatio
from inregion.estimation.fit.linear import LinearModel
from inregion.estimation.fit.marginals import Marginals
from inregion.estimation.fit.rounds import WithRounds
from inregion.estimation.fit.statistic import Comparison, Statistic, compared
from inregion.estimation.problem import Problem
from inregion.limits import MAX_DIMENSION
from inregion.storage.variables import variable

LEVEL = 0.01
MANY_OUTCOMES = 2**15
# The most simulated sets, and the levels of two tests, which those sets must resolve.
THOROUGH, OF_MANY_OUTCOMES = (999, (0.009, 0.001)), (199, (0.005, 0.005))


def goodness_of_fit(problem: Problem, rng: np.random.Generator) -> dict[str, xr.Variable]:
    data, state, statistics = problem.data, problem.estimate.state, _statistics(problem, rng)
    most, shares = THOROUGH if len(data.counts) <= MANY_OUTCOMES else OF_MANY_OUTCOMES
    levels = shares if len(statistics) > 1 else (LEVEL,)
    tests = compared(dict(zip(statistics, levels, strict=True)), most, data, state, rng)
    freedom = spare_outcomes(data) + (data.rounds.scatter.freedom if data.rounds else 0)
    variables = {
        "counts": variable("times each outcome was seen", data.counts, "outcome"),
        "counts_ml": variable(
            "mean counts of the ML state", data.probabilities(state) * data.shots, "outcome"
        ),
        "fit_degrees_of_freedom": variable("outcomes to spare; with none, the fit is untested", freedom),
        "fit_rejected": variable(
            "1 if no state explains the counts", np.int8(any(each.rejects for each in tests))
        ),
    }
    for prefix, test in zip(("fit", "fit_second"), tests, strict=False):
        variables |= _described(prefix, test)
    return variables


def spare_outcomes(data: CountData) -> int:
    """The outcomes that are left once the rate of each setting and the state are fitted."""
    settings = np.count_nonzero(data.setting_sums(data.counts))
    return max(
        int(np.count_nonzero(data.shots) - settings) - (dimensions_spanned(data) - data.space.fixed), 0
    )


def _statistics(problem: Problem, rng: np.random.Generator) -> list[Statistic]:
    calibrated: Statistic | None = None
    is_small = problem.dimension <= MAX_DIMENSION
    if spare_outcomes(problem.data):
        is_linear = problem.data.space.system.dimension <= MAX_DIMENSION  # a gate mixes up the marginals
        calibrated = LinearModel(problem) if is_linear else Marginals.of(problem)
    # Without a refit G sees so little that it is not worth a share of the level.
    second = RefittedLikelihoodRatio(problem, rng) if is_small else calibrated or LikelihoodRatio(problem)
    if rounds := problem.data.rounds:
        return [WithRounds(calibrated, rounds.scatter, rng), second]
    return [calibrated, second] if calibrated and is_small else [second]


def _described(prefix: str, test: Comparison) -> dict[str, xr.Variable]:
    parts = {
        "test": (f"what {prefix}_statistic is", test.name),
        "statistic": (test.name, test.observed),
        "expected": ("mean of the statistic over the simulated data sets", test.simulated.mean()),
        "p_value": ("chance that shot noise gives so large a statistic", test.p_value),
        "simulations": ("simulated data sets behind the p-value", len(test.simulated)),
        "level": ("p-value at or below which this test rejects the fit", test.level),
    }
    return {f"{prefix}_{name}": variable(*part) for name, part in parts.items()}
