"""The dimension `quantity` of a result, and the matrix elements with their errors."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.error_bars.bars import ErrorBars
from inregion.error_bars.difference import Difference
from inregion.error_bars.linear import LinearEstimator
from inregion.error_bars.reading import Bracket
from inregion.quantities.base import Curvature, Quantity
from inregion.storage.variables import MATRIX, complex_parts, variable

MAX_ELEMENTS_DIMENSION = 16

_NUMBERS = {
    "estimate": "estimate that needs no prior",
    "error": "one standard deviation of the estimate",
    "error_shots": "part of the error from the shots; the two parts add in quadrature",
    "error_calibration": "part of the error from the counts of a readout calibration or a background",
}


def error_bars_dataset(bars: ErrorBars, quantities: Sequence[Quantity], credibility: float) -> xr.Dataset:
    found = [bars.of(quantity) for quantity in quantities]
    table = quantity_table(
        quantities, [bar.bracket for bar in found], [bar.note for bar in found], credibility
    )
    table["error_scale"] = variable("factor by which the errors exceed those of shot noise", bars.scale)
    if bars.estimator.data.dimension <= MAX_ELEMENTS_DIMENSION:
        table = table.assign(_matrix_elements(bars.estimator))
    return table.assign_attrs(error_scale_reason=bars.scale_reason)


def quantity_table(
    quantities: Sequence[Quantity],
    found: Sequence[Bracket | Difference],
    notes: Sequence[str],
    credibility: float,
) -> xr.Dataset:
    lower, upper = np.transpose([each.interval(credibility) for each in found])
    is_linear = [np.int8(each.curvature is Curvature.LINEAR) for each in quantities]
    columns = {
        name: (meaning, [getattr(each, name) for each in found]) for name, meaning in _NUMBERS.items()
    } | {
        "lower": ("lower end of the confidence interval", lower),
        "upper": ("upper end of the confidence interval", upper),
        "quantity_meaning": ("what the quantity is", [each.meaning for each in quantities]),
        "quantity_phrase": (
            "how a sentence names it; empty for an observable",
            [each.phrase for each in quantities],
        ),
        "quantity_linear": ("1 if it is linear in the state", is_linear),
        "quantity_note": ("why the quantity has no value, or what to know about it", notes),
    }
    return xr.Dataset(
        {name: variable(*column, "quantity") for name, column in columns.items()},
        {"quantity": variable("name of the quantity", [each.name for each in quantities], "quantity")},
    )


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
