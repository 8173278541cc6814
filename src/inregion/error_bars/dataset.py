"""The dimension `quantity` of a result, and the matrix elements with their errors."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.error_bars.crossfit import CrossFit
from inregion.error_bars.linear import LinearEstimator
from inregion.error_bars.reading import UNKNOWN, Bracket
from inregion.estimation.estimate import Estimate
from inregion.quantities.properties import MEANINGS, support_factor
from inregion.quantities.tangents import Concurrence, Curved, MixedFidelity, Negativity, Purity
from inregion.readers.observables import Observable
from inregion.seeds import generator
from inregion.storage.variables import MATRIX, complex_parts, variable

MAX_ELEMENTS_DIMENSION = 16
MAX_CURVED_DIMENSION = 64  # for those that nobody asked for

NEGATIVITY = "negativity (‖ρ^Γ‖₁ − 1)/2 of the first qubit against the rest"
UNDETERMINED = "The measurement does not determine it."
UNSOLVED = "The measurement determines it so weakly that no estimate was found."
MOVED = "The estimate fell outside the possible range and was moved to its end; quote the interval."
TOO_LARGE = "Left out beyond six qubits, where it would take several more fits of the state."

_COLUMNS = {
    "estimate": "estimate that needs no prior",
    "error": "one standard deviation of the estimate",
    "lower": "lower end of the confidence interval",
    "upper": "upper end of the confidence interval",
}


def quantities(
    data: CountData,
    estimate: Estimate,
    fit: Mapping[Any, Any],
    *,
    target: Array | None,
    observables: Mapping[str, Observable] | None,
    credibility: float,
    seed: int,
) -> xr.Dataset:
    """`fit` is what `goodness_of_fit` gives, and `observables` what `read_observables` does."""
    scale, reason = error_scale(fit)
    estimator = LinearEstimator(data, estimate.state, scale)
    crossfit = CrossFit(estimator, generator(seed, "quantities"))
    names, meanings, rows, notes = [], [], [], []
    for name, meaning, quantity in wanted(estimator, target, observables or {}):
        found = bracket(crossfit, quantity)
        names.append(name)
        meanings.append(meaning)
        rows.append((found.estimate, found.error, *found.interval(credibility)))
        notes.append(TOO_LARGE if quantity is None else _note(found, estimator.complete))
    variables = {
        column: variable(meaning, values, "quantity")
        for (column, meaning), values in zip(_COLUMNS.items(), np.transpose(rows), strict=True)
    } | {
        "quantity_meaning": variable("what the quantity is", meanings, "quantity"),
        "quantity_note": variable(
            "why the quantity has no value, or what to know about it", notes, "quantity"
        ),
        "error_scale": variable("factor by which the errors exceed those of shot noise", scale),
    }
    if data.dimension <= MAX_ELEMENTS_DIMENSION:
        variables |= _matrix_elements(estimator)
    coordinates = {"quantity": variable("name of the quantity", names, "quantity")}
    return xr.Dataset(variables, coordinates, {"error_scale_reason": reason})


def error_scale(fit: Mapping[Any, Any]) -> tuple[float, str]:
    """The Particle Data Group's scale factor, for counts that scatter beyond shot noise, and its reason."""
    if not fit["fit_rejected"].values:
        return 1.0, ""
    # A measurement with no outcome to spare expects next to no misfit; it counts as one degree of freedom.
    found, expected = float(fit["fit_statistic"].values), max(float(fit["fit_expected"].values), 1.0)
    if found <= expected:
        return 1.0, ""
    scale = float(np.sqrt(found / expected))
    return scale, (
        f"No state explains the counts: their misfit is {found:,.1f}, where shot noise gives about "
        f"{expected:,.1f}. The errors are widened by the square root of that ratio, {scale:.2f}."
    )


def bracket(crossfit: CrossFit, quantity: Array | Curved | None) -> Bracket:
    if quantity is None:
        return UNKNOWN
    return (
        crossfit.bracket(quantity) if isinstance(quantity, Curved) else crossfit.estimator.bracket(quantity)
    )


def wanted(
    estimator: LinearEstimator, target: Array | None, observables: Mapping[str, Observable]
) -> Iterator[tuple[str, str, Array | Curved | None]]:
    """Name, meaning, and the quantity: a linear one as its operator, and None if it is left out."""
    dimension, softening = estimator.data.dimension, estimator.resolution
    affordable = dimension <= MAX_CURVED_DIMENSION
    if target is not None:
        is_pure = support_factor(target).shape[1] == 1
        yield "fidelity", MEANINGS["fidelity"], target if is_pure else MixedFidelity(softening, target)
    yield "purity", MEANINGS["purity"], Purity() if affordable else None
    if dimension > 2 and dimension.bit_count() == 1:
        yield "negativity", NEGATIVITY, Negativity() if affordable else None
    if dimension == 4:
        yield "concurrence", MEANINGS["concurrence"], Concurrence(softening)
    for name, observable in observables.items():
        yield name, f"expectation of {observable.description}", observable.matrix


def _note(found: Bracket, complete: bool) -> str:
    if np.isnan(found.estimate):
        return UNSOLVED if complete else UNDETERMINED
    return MOVED if found.was_moved else ""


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
