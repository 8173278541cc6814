"""The true state of a simulated experiment."""

import os

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.paper.simulation.design import Design
from inregion.spaces.basis import support_factor
from inregion.spaces.random import random_states


def noiseless_state(design: Design, rng: np.random.Generator) -> Array:
    """Before the design's white noise."""
    if design.state is not None:
        return given_state(design)
    state = random_states(rng, 1, design.dimension, design.true_rank or design.rank)[0]
    # From D = 5 on, a state from the uniform prior nearly always has too small an eigenvalue for Case A.
    return state if design.clear_at is None else with_noise(state, 0.5)


def with_noise(state: Array, share: float | None) -> Array:
    return (1 - share) * state + share * np.eye(len(state)) / len(state) if share else state


def given_state(design: Design) -> Array:
    from inregion.readers.operators.targets import find_target  # slow to import, and most states are random

    try:
        text = os.path.expanduser(design.state or "")  # noqa: PTH111
        state = find_target(text, design.space).state
    except InputError as error:
        message = (
            str(error).replace("the target", "the state").replace("the counts have", "the experiment has")
        )
        raise InputError(message) from None
    rank = support_factor(state).shape[1]
    if design.true_rank not in (None, rank):
        raise InputError(f"the state has rank {rank}, but true_rank is {design.true_rank}; set that to null")
    if design.clear_at is not None and rank < design.dimension and not design.white_noise:
        raise InputError(
            "the state lies on the boundary, so clear_at cannot be met; "
            "add white_noise, or set clear_at to null"
        )
    return state
