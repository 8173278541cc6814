"""Time and memory of each job, from D, M and the effort: for batches, priorities and cluster requests."""

import math

from inregion.limits import MAX_DIMENSION, MAX_EFFECT_ENTRIES
from inregion.priors import names
from inregion.workflow.config import Experiment

BATCH_SECONDS = 60  # long enough to dwarf the imports, short enough to lose to a crash
START_MINUTES = 5  # for a submission to start, and to compile the kernels
METROPOLIS_FACTOR = 40  # in time, under a prior that the kernels do not know
MEASURED_BATCHES = 2  # the size of measured counts is unknown while the jobs are planned


def megabytes(dimension: int, outcomes: int) -> int:
    """Snakemake on the node and the interpreter with its compiler, then a dozen copies of the effects."""
    return math.ceil(900 + 12 * 16 * min(outcomes * dimension**2, MAX_EFFECT_ENTRIES) / 2**20)


def fit_seconds(dimension: int, outcomes: int) -> float:
    """Of any job that samples little or nothing."""
    return 2 + 7e-6 * min(outcomes * dimension**2, MAX_EFFECT_ENTRIES)


def paper_seconds(dimension: int, steps: int) -> float:
    return steps * (5e-7 + 5e-8 * dimension**2 + 3e-10 * dimension**4)


def sampling_seconds(
    dimension: int, outcomes: int, keys: Experiment, method: str, prior: str = names.DEFAULT
) -> float:
    """Of all levels under one prior."""
    if dimension > MAX_DIMENSION:
        return 1800  # at most, for six qubits by the gradient sampler; beyond them nothing is sampled
    slowness = 1 if prior in names.IN_KERNELS else METROPOLIS_FACTOR
    if method == "paper":
        return slowness * keys.levels * paper_seconds(dimension, keys.min_steps)
    for_error = max(2e5, 2000 * dimension**2) * (0.0025 / keys.target_error) ** 2
    steps = min(slowness * max(for_error, 1100 * dimension**2, keys.min_steps), keys.max_steps)
    return keys.levels * steps * (4e-7 + 1.5e-9 * outcomes)


def batch_count(keys: Experiment, method: str, prior: str = names.DEFAULT) -> int:
    if keys.batches or keys.dimension is None or keys.outcomes is None:
        return min(keys.levels, keys.batches or MEASURED_BATCHES)
    seconds = sampling_seconds(keys.dimension, keys.outcomes, keys, method, prior)
    return min(keys.levels, math.ceil(seconds / BATCH_SECONDS))
