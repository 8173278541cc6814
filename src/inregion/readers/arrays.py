"""Counts with their effects or kets, given as arrays."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from inregion.data.checks import numeric
from inregion.data.model import CountData, projectors
from inregion.errors import InputError
from inregion.limits import check_size

NAMES = ("counts", "effects", "kets", "setting")
ONE_SETTING = "All outcomes were counted at one common, unknown rate."


def from_mapping(arrays: Mapping[str, Any]) -> CountData:
    if "counts" not in arrays or ("effects" in arrays) == ("kets" in arrays):
        raise InputError(
            f"found {', '.join(map(str, list(arrays)[:8])) or 'no arrays'}; "
            "give 'counts', either 'effects' or 'kets', and optionally 'setting'"
        )
    if "kets" in arrays:
        kets = numeric(arrays["kets"], "kets")
        if kets.ndim != 2:
            raise InputError(f"kets have shape {kets.shape}; give one ket a row, as (M, D)")
        check_size(kets.shape[1], len(kets))
        effects = projectors(kets)
    else:
        effects = numeric(arrays["effects"], "effects")
    if arrays.get("setting") is None:
        return CountData(effects, arrays["counts"], np.zeros(effects.shape[:1], int), (ONE_SETTING,))
    return CountData(effects, arrays["counts"], arrays["setting"])


def from_tuple(arrays: tuple[Any, ...]) -> CountData:
    if len(arrays) not in (2, 3):
        raise InputError(f"the tuple has {len(arrays)} entries; give (effects or kets, counts[, setting])")
    measurement = numeric(arrays[0], "effects")
    name = "kets" if measurement.ndim == 2 else "effects"
    return from_mapping(dict(zip((name, "counts", "setting"), (measurement, *arrays[1:]), strict=False)))
