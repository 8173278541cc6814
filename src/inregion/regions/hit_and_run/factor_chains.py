"""Several chains of the factor walk in one region, with their tuning."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from inregion.arrays import Array
from inregion.regions.hit_and_run.axes import needs_axes, principal_axes
from inregion.regions.hit_and_run.kernels import straight_walk
from inregion.regions.hit_and_run.kernels.factor_walk import Scratch, Sweep, Terms, walk
from inregion.regions.hit_and_run.likelihood import Likelihood
from inregion.regions.hit_and_run.lines import directions, schedule
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.regions.sampling.compiled import entry_point
from inregion.spaces.basis import state_of_factor

CHAINS = 4
WARM_UP = (2, 2, 4, 8, 16, 32)  # sweeps of each chain between tunings
WIDTH_PER_JUMP = 9.0  # narrower brackets make cheaper steps, but the small eigenvalues mix slowly
VECTOR = 64  # arrays are padded to this, since a loop's remainder is slower than the padding
# Single precision doubles the speed. While the 2-norm of the counts is below this times min(D, 8), it blurs
# the region's surface by about 0.01 in Δ, which biases u by the square of that.
SINGLE_PRECISION_NORM = 2.5e4
SINGLE_PRECISION_COPIES = 3e6  # a few roundings are common to all copies, and grow with their total


@dataclass(frozen=True)
class Records:
    factors: Array  # (chains, n, D, D)
    drops: Array  # (chains, n), Δ at each factor
    mean_drops: Array  # (chains, n), the mean of Δ over the steps that led to it


class FactorChains:
    """Samples Δ ≤ `level`. An infinite level gives the prior, and `POSTERIOR` the posterior."""

    count = CHAINS
    fewest_records = 128  # of each chain, or they say little of autocorrelation and control variates

    def __init__(self, problem: DenseProblem, level: float, start: Array, rng: np.random.Generator) -> None:
        self.problem, self.level, self.rng = problem, float(level), rng
        self.terms = _terms(problem)
        self.scratch = _scratch(self.terms)
        self.schedule = schedule(problem.dimension)
        self.widths = np.ones(len(self.schedule))
        self.factors = np.stack([np.linalg.cholesky(start)] * self.count)
        self._turn_lines(self.factors)
        self.kernel_seconds = 0.0
        self.travel = np.zeros_like(self.widths)
        self.advance(0, 1)  # loading the machine code is not sampling
        self.kernel_seconds = 0.0

    def warm_up(self) -> Records:
        """Tune the lines and their brackets, which then stay fixed. Returns the last round's records."""
        for sweeps in WARM_UP:
            self.travel[:] = 0
            records = self.advance(sweeps, 1)
            self.widths = np.maximum(WIDTH_PER_JUMP * self.travel / (CHAINS * sweeps), 1e-12)
            self._turn_lines(records.factors)
        return records

    def advance(self, count: int, sweeps_per_record: int) -> Records:
        factors = np.zeros((CHAINS, count, *self.factors.shape[1:]), complex)
        drops = np.zeros((CHAINS, count, 2))
        fixed = (
            self.terms,
            self.scratch,
            self.rng,
            self.level,
            Sweep(self.schedule, self.directions, self.widths),
            sweeps_per_record,
        )
        started = time.thread_time()
        for chain in range(CHAINS):
            self.kernel(
                *fixed, as_parts(self.factors[chain]), as_parts(factors[chain]), drops[chain], self.travel
            )
        self.kernel_seconds += time.thread_time() - started
        return Records(factors, drops[..., 0], drops[..., 1])

    def _turn_lines(self, factors: Array) -> None:
        # Exact in the working precision, since their rounding would be common to all N copies.
        self.directions = directions(self.schedule, factors).astype(self.terms.kets.dtype).astype(float)
        self.kernel = self._kernel(factors)

    def _kernel(self, factors: Array) -> Callable[..., None]:
        precision = self.terms.kets.dtype.name
        if not needs_axes(self.problem):
            return entry_point(walk, precision)
        typical = state_of_factor(factors.reshape(-1, *factors.shape[-2:])).mean(axis=0)
        axes = principal_axes(self.problem, self.level, typical)
        return partial(entry_point(straight_walk.walk, f"straight-{precision}"), axes)


def as_parts(values: Array) -> Array:
    return values.view(float).reshape(*values.shape, 2)


@lru_cache(maxsize=1)
def _terms(problem: DenseProblem) -> Terms:
    likelihood = problem.likelihood
    count = len(likelihood.weights)
    padding = -count % VECTOR
    order = _rare_outcomes_last(likelihood)
    kets = np.concatenate(
        [likelihood.kets[order], np.zeros((padding, problem.dimension)), likelihood.kets[count:]]
    ).conj()
    kets = np.pad(kets, ((0, -len(kets) % VECTOR), (0, 0)))
    # Phases change no rate. Without them, the kets of Pauli bases round alike, and their errors add up.
    kets = kets * np.exp(1j * np.arange(len(kets)))[:, None]
    parts = np.ascontiguousarray(np.stack([kets.real.T, kets.imag.T], axis=1))
    weights = np.pad(likelihood.weights[order], (0, padding))
    single = np.linalg.norm(weights) <= SINGLE_PRECISION_NORM * min(problem.dimension, 8)
    real = np.float32 if single and problem.data.copies <= SINGLE_PRECISION_COPIES else np.float64
    return Terms(
        precise_kets=_aligned(parts, np.float64),
        precise_weights=weights,
        kets=_aligned(parts, real),
        weights=_aligned(weights, real),
        layers=(likelihood.layers + padding * (likelihood.layers > 0)).astype(np.int64),
        total_weight=float(weights.sum()),
        prior_strength=problem.prior_strength,
    )


def _rare_outcomes_last(likelihood: Likelihood) -> Array:
    """An order of the terms. A step changes small rates most, so together they spoil few blocks."""
    count, *further = np.diff(likelihood.layers)
    fixed = max(further, default=0)  # terms of several kets keep their places, as the layers need
    lengths = np.linalg.norm(likelihood.kets[fixed:count], axis=1)
    return np.concatenate([np.arange(fixed), fixed + lengths.argsort(kind="stable")])


def _scratch(terms: Terms) -> Scratch:
    real, kets = terms.kets.dtype.type, terms.kets.shape[-1]
    shapes = (terms.kets.shape, len(terms.weights), kets, kets)
    amplitudes, rates, slopes, curvatures = (_aligned(np.zeros(shape), real) for shape in shapes)
    return Scratch(amplitudes, rates, slopes, curvatures, _aligned(np.zeros((3, kets)), np.float64))


def _aligned(values: Array, real: type) -> Array:
    """A copy that starts on a cache line, so that no vector load straddles two."""
    buffer: Array = np.empty(values.size + 16, real)
    start = -buffer.ctypes.data % 64 // buffer.itemsize
    copy = buffer[start : start + values.size].reshape(values.shape)
    copy[...] = values
    return copy
