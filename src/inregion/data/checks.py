"""What counts and effects must satisfy before anything is estimated from them."""

from collections.abc import Iterator

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.limits import MAX_COPIES, check_size
from inregion.measurement import Measurement
from inregion.measurement.dense import DenseMeasurement
from inregion.measurement.readout import ReadoutMeasurement

ROUNDING = 1e-5  # an effect may miss being Hermitian or positive by this share of its largest entry
_NEGLIGIBLE = 1e-12
_BLOCK_ENTRIES = 2**19


def checked(data: CountData) -> CountData:
    """The data with complex positive effects, float counts and settings numbered from 0."""
    measurement = _checked_measurement(data.measurement)
    counts = checked_counts(data.counts, measurement.outcomes)
    return data.changed(effects=measurement, counts=counts, setting=_numbered(data.setting, len(counts)))


def _checked_measurement(measurement: Measurement) -> Measurement:
    if isinstance(measurement, DenseMeasurement):
        return DenseMeasurement(checked_effects(measurement.effects))
    if isinstance(measurement, ReadoutMeasurement):
        for table in measurement.calibration.tables:
            if (finite(table, "calibration") < 0).any() or not table.sum(axis=1).all():
                raise InputError("the calibration needs counts, none negative, for every prepared state")
        measurement = ReadoutMeasurement(_checked_measurement(measurement.ideal), measurement.calibration)
    # A reader builds these from kets, so they are positive unless their weights are not.
    _require(finite(measurement.traces, "effects") > 1e-100, slice(0, None), "is zero; remove that outcome")
    return measurement


def as_array(values: object, name: str) -> Array:
    try:
        return np.asarray(values)
    except ValueError:
        raise InputError(f"the entries of {name} have mixed dimensions; give them all one size") from None


def finite(array: Array, name: str) -> Array:
    if array.dtype.kind not in "iufc":
        raise InputError(f"not every entry of {name} is a number; give numbers only")
    if not np.isfinite(array).all():
        place = ", ".join(map(str, np.unravel_index(np.isfinite(array).argmin(), array.shape)))
        raise InputError(f"{name}[{place}] is not a finite number; correct it")
    return array


def check_effects_shape(shape: tuple[int, ...]) -> None:
    if len(shape) != 3 or shape[1] != shape[2]:
        raise InputError(f"effects have shape {shape}; give M square matrices, as (M, D, D)")
    check_size(shape[1], shape[0])


def _blocks(effects: Array) -> Iterator[slice]:
    step = _BLOCK_ENTRIES // effects.shape[1] ** 2
    return (slice(start, start + step) for start in range(0, len(effects), step))


def checked_counts(values: object, outcomes: int) -> Array:
    counts = as_array(values, "counts")
    if counts.shape != (outcomes,):
        raise InputError(f"counts have shape {counts.shape} for {outcomes} effects; give one count an effect")
    finite(counts, "counts")
    wrong = np.flatnonzero((counts.real < 0) | (counts.imag != 0))
    if wrong.size:
        raise InputError(
            f"counts[{wrong[0]}] is {counts[wrong[0]]:g}; counts cannot be negative or complex, "
            "so give the raw counts, with no background subtracted"
        )
    counts = counts.real.astype(float)
    if not counts.any():
        raise InputError("there are no counts at all; give data in which something was detected")
    if counts.max() > MAX_COPIES or counts.sum() > MAX_COPIES:
        raise InputError(f"the counts add up to more than the limit of {MAX_COPIES:g}; check their unit")
    return counts


def _numbered(labels: object, outcomes: int) -> Array:
    setting = as_array(labels, "setting")
    if setting.shape != (outcomes,):
        raise InputError(
            f"setting has shape {setting.shape} for {outcomes} effects; give one label an effect"
        )
    if setting.dtype.kind == "O" and all(isinstance(label, str) for label in setting):  # as pandas has them
        setting = setting.astype(str)
    if setting.dtype.kind not in "USb":
        finite(setting, "setting")
    return np.unique(setting, return_inverse=True)[1].astype(np.int64)


def checked_effects(values: object) -> Array:
    """A copy that is exactly Hermitian and positive, of effects that are so up to rounding."""
    given = as_array(values, "effects")
    check_effects_shape(given.shape)
    effects = finite(given, "effects").astype(complex, order="C")
    for block in _blocks(effects):
        part = effects[block]
        scale = np.abs(part).max(axis=(1, 2), keepdims=True)
        _require(scale > 1e-100, block, "is zero; remove that outcome")
        _require(scale < 1e100, block, "is too large to compute with; scale the effects down")
        adjoint = part.conj().swapaxes(1, 2)
        skew = np.abs(part - adjoint).max(axis=(1, 2), keepdims=True)
        _require(skew <= ROUNDING * scale, block, "is not Hermitian; check for a missing complex conjugate")
        part += adjoint
        part /= 2
        try:  # far quicker than eigenvalues, and nearly always enough
            np.linalg.cholesky(part + _NEGLIGIBLE * scale * np.eye(part.shape[1]))
        except np.linalg.LinAlgError:
            eigenvalues, vectors = np.linalg.eigh(part)
            _require(
                eigenvalues[:, 0] >= -ROUNDING * scale.ravel(),
                block,
                "is not positive: it has a negative eigenvalue. Give projectors or POVM elements, "
                "not observables, to six digits or more",
            )
            part[:] = (vectors * eigenvalues.clip(min=0)[:, None]) @ vectors.conj().swapaxes(1, 2)
    return effects


def _require(holds: Array, block: slice, fault: str) -> None:
    if not holds.all():
        raise InputError(f"effects[{block.start + np.argmin(holds)}] {fault}")
