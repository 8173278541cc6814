"""Rows that measure nothing: a basis whose counts are all zero, and the identity."""

from dataclasses import replace

import numpy as np

from inregion.errors import InputError
from inregion.measurement.pauli import to_paulis
from inregion.readers.columns.numbering import numbered
from inregion.readers.counting.rows import Rows, take
from inregion.readers.records import Parities, Products, Records

_EXPECTED = 20  # with a smaller mean, a basis may have been measured and yet have no counts


def without_unmeasured_bases(records: Records) -> Records:
    """Among projectors that share one rate, the zeros of such a basis would pass for evidence."""
    products = records.measured
    if not isinstance(products, Products) or records.setting is not None or records.counts.all():
        return records
    if products.factors[0].shape[-1] > 2:
        return records
    axes = []
    for factors, chosen in zip(products.factors, products.choices.T, strict=True):
        bloch = to_paulis(np.asarray(factors, complex))[:, 1:]
        directions = (bloch[:, :, None] * bloch[:, None, :]).reshape(len(bloch), -1).round(3) + 0.0
        axes.append(np.unique(directions, axis=0, return_inverse=True)[1].ravel()[chosen])
    basis = numbered(*axes)[0]
    whole = np.bincount(basis[numbered(Rows(records).cell)[1]]) == 2 ** len(axes)
    exposure = np.ones(len(basis)) if records.exposure is None else records.exposure
    empty = whole & (np.bincount(basis, records.counts) == 0)
    measured = ~empty[basis]
    if not measured.any():
        return records
    empty &= np.bincount(basis, exposure) * records.counts.sum() / exposure[measured].sum() >= _EXPECTED
    if not empty.any():
        return records
    said = unmeasured(int(empty.sum()), records.place(int(empty[basis].argmax())))
    return replace(take(records, np.flatnonzero(~empty[basis])), conventions=(*records.conventions, said))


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
