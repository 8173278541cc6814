"""Simulated data of the kind that a figure asks for, by a seeded and bounded search; and their repeats."""

from dataclasses import dataclass, replace

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.data.stored import data_to_dataset
from inregion.errors import InputError
from inregion.estimation.estimate import estimate
from inregion.paper.simulation.design import Design
from inregion.paper.simulation.measurements import (
    fixed_measurement,
    shared_between_settings,
    square_root_measurement,
)
from inregion.paper.simulation.states import noiseless_state, with_noise
from inregion.paper.theory.clearance import is_clear
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.seeds import generator
from inregion.spaces.basis import to_coordinates
from inregion.storage.variables import MATRIX, complex_parts, variable

SEARCH_EFFORT = 16_000  # attempts × D²
RETRY_OUTCOMES = 256  # outcomes × measurements compared


@dataclass(frozen=True)
class _Experiment:
    noiseless: Array  # the true state, before the design's white noise
    data: CountData
    attempts: int


def simulate(design: Design, seed: int, name: str) -> xr.Dataset:
    return _stored(design, _search(design, seed, name))


def simulate_again(design: Design, base: Design, seed: int, name: str, stream: str) -> xr.Dataset:
    """New counts of the experiment `base`, with its true state and measurement where `design` agrees.

    They are taken as they come: a search would select among them. `stream` tells repeats apart.
    """
    first, rng = _search(base, seed, name), generator(seed, name, "variation")
    state, measurement = first.noiseless, first.data
    if (design.state, design.true_rank) != (base.state, base.true_rank):
        state = noiseless_state(replace(design, rank=None, clear_at=None), rng)
    if (design.measurement, design.size) != (base.measurement, base.size):
        measurement = fixed_measurement(design) or _random_measurement(design, rng)
    data = _counted(design, measurement, state, generator(seed, name, "counts", stream))
    return _stored(design, _Experiment(state, data, 1))


def _search(design: Design, seed: int, name: str) -> _Experiment:
    """Each attempt draws anew whatever the design leaves to chance. No estimate is ever edited."""
    rng, fixed = generator(seed, name, "simulation"), fixed_measurement(design)
    attempts = SEARCH_EFFORT // design.dimension**2
    for attempt in range(1, attempts + 1):
        state = noiseless_state(design, rng)
        is_case_a_retry = attempt > 1 and design.clear_at is not None
        data = _counted(design, fixed or _random_measurement(design, rng, is_case_a_retry), state, rng)
        if _is_as_designed(design, data):
            return _Experiment(state, data, attempt)
    if design.clear_at is not None:
        fault = f"clears the boundary at C = {design.clear_at}; raise copies_per_outcome or lower clear_at"
    else:
        fault = f"has an estimate of rank {design.rank}; change rank or the true state, or leave rank out"
    raise InputError(f"experiments.{name}: none of {attempts} simulated data sets {fault}")


def _random_measurement(
    design: Design, rng: np.random.Generator, well_conditioned: bool = False
) -> CountData:
    """With few outcomes most draws barely see some direction, so Case A may ask for the best of several."""
    outcomes = design.outcomes or design.dimension**3
    draws = RETRY_OUTCOMES // outcomes if well_conditioned else 0
    if draws < 2:
        return square_root_measurement(rng, design.dimension, outcomes)
    candidates = (square_root_measurement(rng, design.dimension, outcomes) for _ in range(draws))
    return max(candidates, key=lambda each: np.linalg.svd(to_coordinates(each.effects), compute_uv=False)[-1])


def _counted(design: Design, measurement: CountData, state: Array, rng: np.random.Generator) -> CountData:
    copies = round(len(measurement.counts) * design.copies_per_outcome)
    return shared_between_settings(rng, measurement, with_noise(state, design.white_noise), copies)


def _is_as_designed(design: Design, data: CountData) -> bool:
    if design.rank is None and design.clear_at is None:
        return True
    found = estimate(data)
    if design.rank not in (None, found.rank):
        return False
    return design.clear_at is None or is_clear(DenseProblem(data, found), design.clear_at)


def _stored(design: Design, found: _Experiment) -> xr.Dataset:
    truth = complex_parts("rho_true", "true state", with_noise(found.noiseless, design.white_noise), *MATRIX)
    drawn = variable("data sets drawn until one was of the kind asked for", found.attempts)
    data = found.data.changed(space=design.space) if design.dims else found.data
    return data_to_dataset(data).assign(truth).assign(attempts=drawn)
