"""A statistic of the counts, compared with the same statistic of counts simulated from the ML state."""

from typing import Protocol

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.data.drawing import drawn_counts
from inregion.data.model import CountData
from inregion.estimation.fit.likelihood_ratio import LikelihoodRatio, RefittedLikelihoodRatio
from inregion.estimation.fit.marginals import Marginals
from inregion.estimation.problem import Problem
from inregion.limits import MAX_DIMENSION
from inregion.storage.variables import variable

LEVEL = 0.01
SIMULATIONS, SIMULATIONS_OF_MANY, MANY_OUTCOMES = 999, 199, 2**15
CHUNK, CHUNK_ENTRIES = 111, 2**20  # simulated sets, and counts, held at once
TIE = 1e-3  # a difference in the statistic that is rounding


class Statistic(Protocol):
    name: str

    def observed(self) -> float: ...

    def simulated(self, counts: Array) -> Array:
        """(sets, M) → (sets,)."""


def goodness_of_fit(problem: Problem, rng: np.random.Generator) -> dict[str, xr.Variable]:
    data, state, statistic = problem.data, problem.estimate.state, _statistic(problem, rng)
    observed, chunk = statistic.observed(), int(np.clip(CHUNK_ENTRIES // len(data.counts), 1, CHUNK))
    most = SIMULATIONS if len(data.counts) <= MANY_OUTCOMES else SIMULATIONS_OF_MANY
    simulated, worse = np.empty(0), 0
    # Once a tenth of the most fit worse, the verdict is beyond doubt (Besag and Clifford).
    while len(simulated) < most and worse < (most + 1) // 10:
        counts = simulated_counts(data, state, rng, min(chunk, most - len(simulated)))
        simulated = np.append(simulated, statistic.simulated(counts))
        worse = int((simulated >= observed - TIE).sum())
    p_value = (worse + 1) / (len(simulated) + 1)
    return {
        "counts": variable("times each outcome was seen", data.counts, "outcome"),
        "counts_ml": variable(
            "mean counts of the ML state", data.probabilities(state) * data.shots, "outcome"
        ),
        "fit_test": variable("what fit_statistic is", statistic.name),
        "fit_statistic": variable(statistic.name, observed),
        "fit_expected": variable("mean of the statistic over the simulated data sets", simulated.mean()),
        "fit_p_value": variable("chance that shot noise gives so large a statistic, erring upwards", p_value),
        "fit_simulations": variable("simulated data sets behind the p-value", len(simulated)),
        "fit_level": variable("p-value at or below which the fit is rejected", LEVEL),
        "fit_rejected": variable("1 if no state explains the counts", np.int8(p_value <= LEVEL)),
    }


def _statistic(problem: Problem, rng: np.random.Generator) -> Statistic:
    if problem.dimension <= MAX_DIMENSION:
        return RefittedLikelihoodRatio(problem, rng)
    return Marginals.of(problem) or LikelihoodRatio(problem)


def simulated_counts(data: CountData, state: Array, rng: np.random.Generator, sets: int) -> Array:
    """Multinomial counts (sets, M), with as many in each setting as the data have.

    Each set has its own redrawn calibration, if there is one, so that its noise is no misfit.
    """
    measurements = [data.measurement.redrawn(rng) for _ in range(sets)]
    if measurements[0] is data.measurement:
        del measurements[1:]
    rates = np.array([each.rates(state) for each in measurements]).clip(min=1e-200)
    shots = np.ceil(data.setting_sums(data.counts) - TIE)
    return drawn_counts(data.setting, rates / data.over_settings(rates), shots, rng, sets)
