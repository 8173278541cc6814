"""Exposures and backgrounds, which change the effects and leave the counts raw."""

from dataclasses import replace

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.measurement import Measurement
from inregion.measurement.dense import DenseMeasurement
from inregion.measurement.product import ProductMeasurement
from inregion.readers.counting.agreement import tables_agree
from inregion.readers.counting.rows import Rows
from inregion.readers.numbering import is_constant_within, ranks
from inregion.readers.records import Records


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


def with_background(
    measurement: Measurement, counts: Array, setting: Array, background: Array
) -> Measurement:
    """A mean of rate × tr(ρE) + b is rate × tr(ρ(E + b I / rate))."""
    offset = np.zeros(len(counts))
    for rows in np.split(np.argsort(setting, kind="stable"), np.cumsum(np.bincount(setting))[:-1]):
        if not (background[rows].any() and counts[rows].any()):
            continue
        rate = _resolution_of_identity(_part(measurement, rows)) @ (counts[rows] - background[rows])
        if rate <= 0:
            raise InputError(
                "the background or accidental coincidences exceed the counts; give raw counts, and the mean "
                "background of each row (for accidentals, the window in ns and the time in s)"
            )
        offset[rows] = background[rows] / rate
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
