"""Counts with their effects or kets, given as arrays."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from inregion.data.checks import as_array, check_effects_shape, finite
from inregion.data.model import CountData, projectors
from inregion.errors import InputError
from inregion.limits import check_size
from inregion.readers.messages import ONE_SETTING, quoted, unused

NAMES = ("counts", "effects", "kets", "setting")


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
