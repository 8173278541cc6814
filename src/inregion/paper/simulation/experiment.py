"""A seeded, bounded search for simulated data of the kind that a figure asks for."""

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.data.stored import data_to_dataset
from inregion.errors import InputError
from inregion.estimation.estimate import estimate
from inregion.paper.simulation.design import Design
from inregion.paper.simulation.measurements import measured, square_root_measurement
from inregion.paper.theory.clearance import is_clear
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.seeds import generator
from inregion.spaces.basis import to_coordinates
from inregion.spaces.random import random_states
from inregion.storage.variables import MATRIX, complex_parts, variable

SEARCH_EFFORT = 16_000  # attempts × D²
RETRY_OUTCOMES = 256  # outcomes × measurements compared


def simulate(design: Design, seed: int, name: str) -> xr.Dataset:
    """Each attempt draws a new measurement, true state and counts. No estimate is ever edited."""
    rng = generator(seed, name, "simulation")
    attempts = SEARCH_EFFORT // design.dimension**2
    for attempt in range(1, attempts + 1):
        state = _true_state(design, rng)
        data = measured(rng, _measurement(design, rng, attempt), state, design.copies)
        if _is_as_designed(design, data):
            truth = complex_parts("rho_true", "true state", state, *MATRIX)
            drawn = variable("data sets drawn until one was of the kind asked for", attempt)
            return data_to_dataset(data).assign(truth).assign(attempts=drawn)
    if design.clear_at is not None:
        fault = f"clears the boundary at C = {design.clear_at}; raise copies_per_outcome or lower clear_at"
    else:
        fault = f"has an estimate of rank {design.rank}; change rank or true_rank, or leave rank out"
    raise InputError(f"experiments.{name}: none of {attempts} simulated data sets {fault}")


def _measurement(design: Design, rng: np.random.Generator, attempt: int) -> CountData:
    """With few outcomes most draws barely see some direction, so a Case A retry takes the best of several."""
    draws = RETRY_OUTCOMES // design.outcomes if attempt > 1 and design.clear_at is not None else 0
    if draws < 2:
        return square_root_measurement(rng, design.dimension, design.outcomes)
    candidates = (square_root_measurement(rng, design.dimension, design.outcomes) for _ in range(draws))
    return max(candidates, key=lambda each: np.linalg.svd(to_coordinates(each.effects), compute_uv=False)[-1])


def _true_state(design: Design, rng: np.random.Generator) -> Array:
    state = random_states(rng, 1, design.dimension, design.true_rank or design.rank)[0]
    if design.clear_at is None:
        return state
    # From D = 5 on, a state from the uniform prior nearly always has too small an eigenvalue for Case A.
    return (state + np.eye(design.dimension) / design.dimension) / 2


def _is_as_designed(design: Design, data: CountData) -> bool:
    if design.rank is None and design.clear_at is None:
        return True
    found = estimate(data)
    if design.rank not in (None, found.rank):
        return False
    return design.clear_at is None or is_clear(DenseProblem(data, found), design.clear_at)
