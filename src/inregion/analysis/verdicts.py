"""What the intervals show about entanglement."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from inregion.quantities.base import Quantity
from inregion.storage.variables import variable


def verdicts(quantities: Sequence[Quantity], quoted: xr.Dataset) -> dict[str, xr.Variable]:
    """One for each quantity that has a criterion, and an interval to compare with it."""
    found = {}
    for each, lower in zip(quantities, quoted["lower"].values, strict=True):
        if np.isfinite(lower) and (criterion := each.criterion):
            name, meaning, threshold = criterion
            found[name] = variable(f"1 if {meaning}; 0 only means not shown", np.int8(lower > threshold))
            found[f"{name}_threshold"] = variable(f"what the lower end must exceed for {name}", threshold)
    return found
