"""Exposures and backgrounds, which change the effects and leave the counts raw."""

from dataclasses import replace

import numpy as np

from inregion.arrays import Array
from inregion.data.noise import Background
from inregion.errors import InputError
from inregion.measurement import Measurement
from inregion.measurement.dense import DenseMeasurement
from inregion.measurement.product import ProductMeasurement
from inregion.readers.columns.numbering import is_constant_within, ranks
from inregion.readers.counting.agreement import tables_agree
from inregion.readers.counting.rows import Rows
from inregion.readers.records import Records

COUNTED = (
    "The backgrounds are whole numbers that vary, so they are taken as counted. Their own shot noise is in "
    "the error bars of the quantities, but not in the regions or the posterior."
)


def without_idle_exposure(rows: Rows) -> Records:
    """A basis has a rate of its own, so an exposure matters only where it differs between its outcomes."""
    records = rows.records
    if not rows.omits_zeros or (records.exposure is None and records.background is None):
        return records
    complete, exposure = rows.fill(rows.setting), records.exposure
    if exposure is not None:
        if complete:
            idle = is_constant_within(rows.setting, np.bincount(rows.cell, exposure)[rows.cell])
        else:  # runs of unequal length, each of which leaves out its zeros
            idle = is_constant_within(rows.setting, exposure) or (
                rows.listings.max() > 1
                and tables_agree(records.counts, rows.setting, ranks(exposure), rows.cell)
            )
        records = replace(records, exposure=None) if idle else records
    if not complete and (records.exposure is not None or records.background is not None):
        raise InputError(
            f"{records.place(0)}: each outcome has a time, shots or a background of its own, but some "
            "outcomes are not listed; list every outcome of each basis, with 0 where nothing was counted"
        )
    return records


def relative(exposure: Array | None, setting: Array) -> Array | None:
    """With 1 for the longest in each setting; None if they all are."""
    if exposure is None or is_constant_within(setting, exposure):
        return None
    longest = np.zeros(setting.max() + 1)
    np.maximum.at(longest, setting, exposure)
    return exposure / longest[setting]


def background_noise(rows: Rows) -> float:
    """The variance of a background over its mean: zero if it is known, and one if it was counted.

    One that every round shares was counted once, so its noise adds up over them as if it were larger.
    """
    records, background = rows.records, rows.records.background
    if background is None or not records.is_table or records.is_background_exact:
        return 0.0
    if (background != background.round()).any():
        return 0.0
    rates = [background, background / (1 if records.exposure is None else records.exposure)]
    if any(np.allclose(each, each[0], rtol=1e-9, atol=0) for each in rates):
        return 0.0
    return float(rows.listings.mean()) if is_constant_within(rows.cell, background) else 1.0


def with_background(
    measurement: Measurement, counts: Array, setting: Array, background: Array, noise: float
) -> tuple[Measurement, Background]:
    """A mean of rate × tr(ρE) + b is rate × tr(ρ(E + b I / rate))."""
    offset, slopes = np.zeros((2, len(counts)))
    for rows in np.split(np.argsort(setting, kind="stable"), np.cumsum(np.bincount(setting))[:-1]):
        if not (background[rows].any() and counts[rows].any()):
            continue
        coefficients = _resolution_of_identity(_part(measurement, rows))
        rate = coefficients @ (counts[rows] - background[rows])
        if rate <= 0:
            raise InputError(
                "the background or accidental coincidences exceed the counts; give raw counts, and the mean "
                "background of each row (for accidentals, the window in ns and the time in s)"
            )
        offset[rows], slopes[rows] = background[rows] / rate, coefficients / rate
    return _with_offset(measurement, offset), Background(background, noise * background, slopes)


def _with_offset(measurement: Measurement, offset: Array) -> Measurement:
    if isinstance(measurement, ProductMeasurement):
        return replace(
            measurement, offset=offset if measurement.offset is None else offset + measurement.offset
        )
    return DenseMeasurement(measurement.effects + offset[:, None, None] * np.eye(measurement.dimension))


def _part(measurement: Measurement, rows: Array) -> Measurement:
    if not isinstance(measurement, ProductMeasurement):
        return DenseMeasurement(measurement.effects[rows])
    places = np.unravel_index(measurement.index[rows], measurement.grid)
    used = [np.unique(chosen, return_inverse=True) for chosen in places]
    return ProductMeasurement.of_choices(
        [factors[chosen] for factors, (chosen, _) in zip(measurement.factors, used, strict=True)],
        np.stack([choices for _, choices in used], axis=1),
        *(None if values is None else values[rows] for values in (measurement.scale, measurement.offset)),
    )


def _resolution_of_identity(measurement: Measurement) -> Array:
    """The smallest coefficients with Σ c_j E_j = I. Whatever the state, Σ c_j (n_j − b_j) is the rate."""
    from scipy.sparse.linalg import LinearOperator, lsqr

    identity = np.eye(measurement.dimension)

    # Re H is symmetric and Im H antisymmetric, so their sum keeps the whole of a Hermitian H.
    def summed(weights: Array) -> Array:
        total = measurement.weighted_sum(weights)
        return (total.real + total.imag).ravel()

    def rates(vector: Array) -> Array:
        matrix = vector.reshape(identity.shape)
        return measurement.rates((matrix + matrix.T + 1j * (matrix - matrix.T)) / 2)

    operator = LinearOperator((identity.size, measurement.outcomes), summed, rates, dtype=float)
    coefficients = lsqr(operator, identity.ravel(), atol=1e-14, btol=1e-14, iter_lim=2000)[0]
    if not np.allclose(summed(coefficients), identity.ravel(), atol=1e-6):
        raise InputError(
            "a background or accidental correction needs the rate of the source, which these projectors do "
            "not determine: they hold no whole basis. Add counts from further projectors"
        )
    return coefficients
