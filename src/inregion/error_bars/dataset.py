"""The dimension `quantity` of a result, and the matrix elements with their errors."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.error_bars.bars import ErrorBars
from inregion.error_bars.linear import LinearEstimator
from inregion.quantities.base import Curvature, Quantity
from inregion.storage.variables import MATRIX, complex_parts, variable

MAX_ELEMENTS_DIMENSION = 16

_COLUMNS = {
    "estimate": "estimate that needs no prior",
    "error": "one standard deviation of the estimate",
    "lower": "lower end of the confidence interval",
    "upper": "upper end of the confidence interval",
}


def error_bars_dataset(bars: ErrorBars, quantities: Sequence[Quantity], credibility: float) -> xr.Dataset:
    found = [bars.of(quantity) for quantity in quantities]
    rows = [(bar.bracket.estimate, bar.bracket.error, *bar.bracket.interval(credibility)) for bar in found]
    names, meanings = [each.name for each in quantities], [each.meaning for each in quantities]
    notes = [bar.note for bar in found]
    variables = {
        column: variable(meaning, values, "quantity")
        for (column, meaning), values in zip(_COLUMNS.items(), np.transpose(rows), strict=True)
    } | {
        "quantity_meaning": variable("what the quantity is", meanings, "quantity"),
        "quantity_phrase": variable(
            "how a sentence names it; empty for an observable",
            [each.phrase for each in quantities],
            "quantity",
        ),
        "quantity_linear": variable(
            "1 if it is linear in the state",
            [np.int8(each.curvature is Curvature.LINEAR) for each in quantities],
            "quantity",
        ),
        "quantity_note": variable(
            "why the quantity has no value, or what to know about it", notes, "quantity"
        ),
        "error_scale": variable("factor by which the errors exceed those of shot noise", bars.scale),
    }
    if bars.estimator.data.dimension <= MAX_ELEMENTS_DIMENSION:
        variables |= _matrix_elements(bars.estimator)
    coordinates = {"quantity": variable("name of the quantity", names, "quantity")}
    return xr.Dataset(variables, coordinates, {"error_scale_reason": bars.scale_reason})


def _matrix_elements(estimator: LinearEstimator) -> dict[str, xr.Variable]:
    """Each is unbiased, so together they need not be a positive matrix."""
    dimension = estimator.data.dimension
    units = np.eye(dimension**2).reshape(-1, dimension, dimension)
    # Real parts on and above the diagonal, and imaginary parts below it.
    above = np.triu(np.ones((dimension, dimension), bool))
    flipped = units.swapaxes(1, 2)
    reading = estimator.read(np.where(above.reshape(-1, 1, 1), units + flipped, 1j * (units - flipped)) / 2)
    lower, upper = reading.ends(1)

    def matrix(parts: Array, mirror: int) -> Array:
        parts = parts.reshape(dimension, dimension)
        both = np.where(above, parts, parts.T).astype(complex)
        both.imag = np.tril(parts, -1) + mirror * np.tril(parts, -1).T
        return both

    return complex_parts(
        "rho_estimate", "estimate of ρ that needs no prior", matrix(reading.value, -1), *MATRIX
    ) | complex_parts(
        "rho_error", "standard deviation of rho_estimate", matrix((upper - lower) / 2, 1), *MATRIX
    )
