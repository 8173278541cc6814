"""Goodness of fit: could shot noise alone put the counts this far from every state?

The statistic is G = 2 Σ n log(n/μ), with μ the mean counts of the ML state. At a rank-deficient estimate it
has no χ² distribution, so it is compared with data simulated from that state. A full refit of those would
flag good data too often, because noise gives the estimate more rank, and so more freedom, than the true
state has. They are refitted only within the rank that stands clear of the noise, and by one Newton step.
Both restrictions raise the simulated G, so they err towards a larger p-value.
"""

import numpy as np
import xarray as xr
from scipy.special import kl_div

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.estimation.problem import Problem
from inregion.states.basis import state_of_factor, to_traceless
from inregion.states.factor import free_directions, overlaps, pull_back
from inregion.storage.variables import variable

LEVEL = 0.01
SIMULATIONS = 999
ENOUGH_WORSE = 100  # simulated sets that fit worse: the verdict is then beyond doubt (Besag and Clifford)
NOISE_DRAWS = 100
CHUNK, CHUNK_ENTRIES = 111, 2**21  # simulated sets, and counts, held at once
TIE = 1e-3  # a difference in G that is rounding


def goodness_of_fit(problem: Problem, rng: np.random.Generator) -> dict[str, xr.Variable]:
    data = problem.data
    fitted = data.probabilities(problem.estimate.state) * data.setting_sums(data.counts)[data.setting]
    statistic = max(float(_statistic(data.counts, fitted)), 0.0)
    bootstrap = _Bootstrap(problem, resolved_rank(problem, rng))
    chunk = int(np.clip(CHUNK_ENTRIES // len(fitted), 1, CHUNK))
    simulated = worse = 0
    while simulated < SIMULATIONS and worse < ENOUGH_WORSE:
        statistics = bootstrap.statistics(rng, min(chunk, SIMULATIONS - simulated))
        simulated += len(statistics)
        worse += int((statistics >= statistic - TIE).sum())
    p_value = (worse + 1) / (simulated + 1)
    return {
        "counts": variable("times each outcome was seen", data.counts, "outcome"),
        "counts_ml": variable("mean counts of the ML state", fitted, "outcome"),
        "fit_statistic": variable("likelihood-ratio statistic G = 2 Σ n log(n/μ) of the ML state", statistic),
        "fit_p_value": variable("chance that shot noise gives so large a G, erring upwards", p_value),
        "fit_simulations": variable("simulated data sets behind the p-value", simulated),
        "fit_level": variable("p-value at or below which the fit is rejected", LEVEL),
        "fit_rejected": variable("1 if no state explains the counts", np.int8(p_value <= LEVEL)),
    }


def resolved_rank(problem: Problem, rng: np.random.Generator) -> int:
    """How many ML eigenvalues exceed the norm of the noise, which by Weyl's inequality cannot make them."""
    information, axes = np.linalg.eigh(problem.fisher)
    noise = to_traceless(rng.standard_normal((NOISE_DRAWS, len(axes))) / np.sqrt(information) @ axes.T)
    return max(1, int((problem.estimate.eigenvalues > np.abs(np.linalg.eigvalsh(noise)).max()).sum()))


def simulated_counts(data: CountData, state: Array, rng: np.random.Generator, sets: int) -> Array:
    """Multinomial counts (sets, M), with as many in each setting as the data have."""
    probabilities, totals = data.probabilities(state), np.ceil(data.setting_sums(data.counts) - TIE)
    order, sizes = np.argsort(data.setting, kind="stable"), np.bincount(data.setting)
    counts = np.zeros((sets, len(order)))
    for size in np.unique(sizes):  # settings of one size are drawn together
        outcomes = order[sizes[data.setting[order]] == size].reshape(-1, size)
        copies = totals[sizes == size].astype(np.int64)
        counts[:, outcomes] = rng.multinomial(copies, probabilities[outcomes], (sets, len(copies)))
    return counts


def _statistic(counts: Array, means: Array) -> Array:
    return 2 * kl_div(counts, means).sum(axis=-1)


class _Bootstrap:
    """Simulates from the ML state, and refits the first `rank` columns of its factor."""

    def __init__(self, problem: Problem, rank: int) -> None:
        self.problem, self.data, dimension = problem, problem.data, problem.dimension
        self.factor = np.sqrt(problem.ml_state)
        self.directions = np.pad(free_directions(dimension, rank), ((0, 0), (0, 0), (0, dimension - rank)))
        _, hessian = pull_back(
            self.factor, self.directions, -to_traceless(problem.gradient), problem.curvature
        )
        self.inverse_hessian = np.linalg.pinv(hessian, 1e-13, hermitian=True)
        self.effects = _as_real_rows(self.data.effects)

    def statistics(self, rng: np.random.Generator, sets: int) -> Array:
        """G of each simulated set, at the better of the ML state and the refitted one."""
        state = self.problem.estimate.state
        counts = simulated_counts(self.data, state, rng, sets)
        totals = self._over_settings(counts[0])
        rates = self._rates(state[None])
        means = totals * rates / self._over_settings(rates)
        gradients = ((counts - means) / rates @ self.effects).view(complex).reshape(sets, *state.shape)
        slopes = 2 * overlaps(self.directions, self.problem.to_ml_basis(gradients) @ self.factor)
        factors = self.factor + np.tensordot(slopes.T @ self.inverse_hessian, self.directions, 1)
        rates = self._rates(self.problem.to_data_basis(state_of_factor(factors)))
        refitted = totals * rates / self._over_settings(rates)
        return np.minimum(_statistic(counts, means), _statistic(counts, refitted))

    def _rates(self, states: Array) -> Array:
        return (_as_real_rows(states) @ self.effects.T).clip(min=1e-200)

    def _over_settings(self, values: Array) -> Array:
        """For each outcome (..., M), the sum over its setting."""
        return self.data.setting_sums(values.T)[self.data.setting].T


def _as_real_rows(matrices: Array) -> Array:
    """Rows whose dot product is tr(A B), for Hermitian matrices."""
    return np.ascontiguousarray(matrices, complex).reshape(len(matrices), -1).view(float)
