"""The transfer matrix and χ of a process, beside those of its gate."""

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.error_bars.iterative import IterativeWeights
from inregion.error_bars.linear import LinearEstimator
from inregion.limits import MAX_DIMENSION
from inregion.spaces.process import ProcessSpace
from inregion.storage.variables import complex_parts, variable

_TRANSFER, _CHI = ("output", "input"), ("operator", "operator_2")


def process_matrices(estimator: LinearEstimator, gate: Array | None) -> dict[str, xr.Variable]:
    """None for a state. `gate` is a Choi state."""
    space = estimator.data.space
    if not isinstance(space, ProcessSpace):
        return {}
    names = space.operator_names()
    variables = {dim: variable("Pauli or Gell-Mann operator", names, dim) for dim in _TRANSFER + _CHI}
    for suffix, whose, choi in (("ml", "the ML process", estimator.state), ("target", "the gate", gate)):
        if choi is not None:
            transfer = space.transfer_matrix(choi)
            variables[f"ptm_{suffix}"] = variable(f"transfer matrix of {whose}", transfer, *_TRANSFER)
            variables |= complex_parts(f"chi_{suffix}", f"χ of {whose}, of trace 1", space.chi(choi), *_CHI)
    return variables | _transfer_estimate(estimator, space)


def _transfer_estimate(estimator: LinearEstimator, space: ProcessSpace) -> dict[str, xr.Variable]:
    """Each element is unbiased, so together they need not be a completely positive map."""
    size, meaning = space.dimension, "estimate of the transfer matrix that needs no prior"
    if size > MAX_DIMENSION:  # each error would cost as much as all the values
        return {"ptm_estimate": variable(meaning, space.transfer_matrix(_scored(estimator)), *_TRANSFER)}
    reading = estimator.read(space.choi_of(size * np.eye(size**2).reshape(-1, size, size)))
    lower, upper = reading.ends(1)
    errors = (upper - lower).reshape(size, size) / 2
    return {
        "ptm_estimate": variable(meaning, reading.value.reshape(size, size), *_TRANSFER),
        "ptm_error": variable("standard deviation of ptm_estimate", errors, *_TRANSFER),
    }


def _scored(estimator: LinearEstimator) -> Array:
    """The matrix after the estimator's one scoring step; NaN unless the counts determine all of it."""
    centre = estimator.centre
    if not estimator.complete:
        return np.full_like(centre.state, np.nan)
    pull = centre.gradient((estimator.data.counts - centre.means) / centre.variances)
    return centre.state + IterativeWeights(centre).changes(pull[None])[0]
