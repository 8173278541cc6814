"""Counts with their effects or kets, given as arrays."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.data.checks import as_array, check_effects_shape, checked, checked_effects, finite
from inregion.data.model import CountData, projectors
from inregion.errors import InputError
from inregion.limits import check_size
from inregion.readers.messages import AS_PROCESS, ONE_SETTING, assumed_qubits, quoted, unused
from inregion.readers.records import Dense, Products, Records

NAMES = ("counts", "effects", "kets", "setting")
INPUTS = "inputs"


def read_arrays(arrays: Mapping[str, Any], process: bool) -> CountData | Records:
    """With `inputs` they are the records of a process, whose effects are those of its outputs."""
    if not process or INPUTS not in arrays:
        data = from_mapping(arrays)
        shape: tuple[int, ...] = ()
        with suppress(ValueError):
            shape = np.shape(arrays.get(INPUTS, ()))
        if len(shape) > 1 and shape[0] == data.measurement.outcomes:
            raise InputError(f"the array 'inputs' marks process tomography; {AS_PROCESS}")
        return data
    outputs = checked(from_mapping({name: values for name, values in arrays.items() if name != INPUTS}))
    states = _input_states(as_array(arrays[INPUTS], INPUTS), len(outputs.counts))
    return Records(
        Dense(outputs.effects),
        outputs.counts,
        (*outputs.conventions, "The inputs were normalised."),
        None if arrays.get("setting") is None else outputs.setting,
        inputs=Products([states], np.arange(len(states))[:, None]),
    )


def _input_states(inputs: Array, outcomes: int) -> Array:
    if inputs.ndim not in (2, 3) or len(inputs) != outcomes or inputs.shape[1] != inputs.shape[-1]:
        raise InputError(
            f"inputs have shape {inputs.shape} for {outcomes} counts; give the ket of each count, as (M, d), "
            "or its density matrix, as (M, d, d)"
        )
    check_size(inputs.shape[1], outcomes)
    finite(inputs, INPUTS)
    try:
        with np.errstate(over="ignore", invalid="ignore"):
            states = checked_effects(projectors(inputs) if inputs.ndim == 2 else inputs)
    except InputError as error:
        raise InputError(
            f"{str(error).replace('effects', INPUTS).split(';')[0].split('. ')[0]}; correct it"
        ) from None
    return states / np.einsum("mii->m", states).real[:, None, None]


def from_mapping(arrays: Mapping[str, Any]) -> CountData:
    if "counts" not in arrays or ("effects" in arrays) == ("kets" in arrays):
        raise InputError(
            f"found {', '.join(map(quoted, list(arrays)[:8])) or 'no arrays'}; "
            "give 'counts', either 'effects' or 'kets', and optionally 'setting'"
        )
    conventions = unused("array", (name for name in arrays if name not in NAMES))
    if "kets" in arrays:
        kets = as_array(arrays["kets"], "kets")
        check_kets_shape(kets.shape)
        with np.errstate(over="ignore", invalid="ignore"):  # the checks of the effects report it
            effects = projectors(finite(kets, "kets"))
        conventions += ("Each effect is |k⟩⟨k| for the ket as given, so a ket's squared norm is its weight.",)
    else:
        effects = as_array(arrays["effects"], "effects")
        check_effects_shape(effects.shape)
    conventions += assumed_qubits(effects.shape[-1])
    if arrays.get("setting") is None:
        return CountData(effects, arrays["counts"], np.zeros(len(effects), int), (ONE_SETTING, *conventions))
    return CountData(effects, arrays["counts"], arrays["setting"], conventions)


def check_kets_shape(shape: tuple[int, ...]) -> None:
    if len(shape) != 2:
        raise InputError(f"kets have shape {shape}; give one ket a row, as (M, D)")
    check_size(shape[1], shape[0])


def from_tuple(arrays: tuple[Any, ...]) -> CountData:
    if len(arrays) not in (2, 3):
        raise InputError(f"the tuple has {len(arrays)} entries; give (effects or kets, counts[, setting])")
    measurement = as_array(arrays[0], "effects")
    name = "kets" if measurement.ndim == 2 else "effects"
    return from_mapping(dict(zip((name, "counts", "setting"), (measurement, *arrays[1:]), strict=False)))
