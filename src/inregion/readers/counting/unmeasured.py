"""Rows that measure nothing: a basis whose counts are all zero, and the identity."""

from dataclasses import replace

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.measurement.pauli import to_paulis
from inregion.readers.columns.numbering import numbered
from inregion.readers.counting.rows import Rows, take
from inregion.readers.messages import WARNING
from inregion.readers.records import Parities, Products, Records

_EXPECTED = 20  # with a smaller mean, a basis may have been measured and yet have no counts
_BLOCKED = (
    f"{WARNING}the input of {{}} has no counts at all, which is taken to mean that the process blocks it. If "
    "it was not measured, take its rows out."
)


def without_unmeasured_bases(records: Records) -> Records:
    """Among rows that share one rate, the zeros of such a basis would pass for evidence.

    They are evidence where a lossy process lets next to nothing of their input pass in any basis.
    """
    rows = Rows(records)
    if records.counts.all() or (found := _bases_at_one_rate(rows)) is None:
        return records
    basis, whole, exposure = found
    empty = whole & (np.bincount(basis, records.counts) == 0)
    measured_for = np.bincount(rows.input, exposure * ~empty[basis])
    rate = np.bincount(rows.input, records.counts) / measured_for.clip(min=1e-300)
    empty &= np.bincount(basis, exposure * rate[rows.input]) >= _EXPECTED
    said = (unmeasured(int(empty.sum()), records.place(int(empty[basis].argmax()))),) * bool(empty.any())
    if records.inputs and not rate.all() and rate.any():
        said += (_BLOCKED.format(records.place(int(rate[rows.input].argmin()))),)
    return replace(take(records, np.flatnonzero(~empty[basis])), conventions=records.conventions + said)


def _bases_at_one_rate(rows: Rows) -> tuple[Array, Array | bool, Array] | None:
    """The basis of each row, whether each basis has all its outcomes, and each row's share in the time."""
    records, products = rows.records, rows.records.measured
    if records.duration is not None:
        return rows.setting, True, records.duration / np.bincount(rows.setting)[rows.setting]
    if not isinstance(products, Products) or records.setting is not None or products.factors[0].shape[-1] > 2:
        return None
    axes = []
    for factors, chosen in zip(products.factors, products.choices.T, strict=True):
        bloch = to_paulis(np.asarray(factors, complex))[:, 1:]
        directions = (bloch[:, :, None] * bloch[:, None, :]).reshape(len(bloch), -1).round(3) + 0.0
        axes.append(np.unique(directions, axis=0, return_inverse=True)[1].ravel()[chosen])
    basis = numbered(rows.input, *axes)[0]
    whole = np.bincount(basis[numbered(rows.cell)[1]]) == 2 ** len(axes)
    return basis, whole, np.ones(len(basis)) if records.exposure is None else records.exposure


def without_identity(records: Records) -> Records:
    """The parity of the string II…I is certain, and the effect of its other sign is zero."""
    if not isinstance(records.measured, Parities):
        return records
    rows = np.flatnonzero(records.measured.choices.any(axis=1))
    if not rows.size:
        raise InputError("only the identity was measured, which says nothing; add other Pauli strings")
    return take(records, rows)


def unmeasured(bases: int, place: str) -> str:
    which = f"The basis of {place} has" if bases == 1 else f"{bases} bases, the first at {place}, have"
    return f"{which} no counts at all, which is taken to mean not measured."
