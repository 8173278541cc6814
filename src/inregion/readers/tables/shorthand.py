"""Write out what people abbreviate in a table, where it can mean only one thing."""

import re
from dataclasses import replace

import numpy as np

from inregion.readers.columns.numbering import numbered
from inregion.readers.records import Column
from inregion.readers.tables.cells import is_outcome, letters, pauli
from inregion.readers.tables.grid import Grid, is_filled
from inregion.readers.tables.table import Table, share

_SLASHED = re.compile(r"[HVDARLPM+-](?: ?/ ?[HVDARLPM+-])+")
_NAMES_OF_BASES = {frozenset(pair) for pair in ("HV", "DA", "RL", "PM", "+-")}
_AS_ABOVE = "A blank {} is the one above it, as under a merged cell."


def without_slashes(grid: Grid) -> Grid:
    """H/V may name a basis, but in a column that also has H/H or H/D it is the projector HV."""
    columns = []
    for column in grid.columns:
        slashed = [frozenset(text) - {"/", " "} for text in column.texts[:1000] if _SLASHED.fullmatch(text)]
        if len(set(slashed) - _NAMES_OF_BASES) > 1:
            texts = [text.replace("/", " ") if _SLASHED.fullmatch(text) else text for text in column.texts]
            column = replace(column, texts=texts)
        columns.append(column)
    return replace(grid, columns=columns)


def with_labels_filled_in(table: Table) -> Table:
    """Only where a label stands at the top of equally many rows, which differ in their other labels."""
    filled = {
        one: carried for one in table.columns if (carried := _carried_down(one, one.name in table.inputs))
    }
    if not filled:
        return table
    columns = [filled.get(column, column) for column in table.columns]
    keys = [
        one
        for one in columns
        if one.name in table.inputs or share(one, lambda cell: letters(cell) or is_outcome(cell)) > 0.5
    ]
    for sparse, whole in filled.items():
        others = [one.codes for one in keys if one is not whole]
        if len(numbered(is_filled(sparse).cumsum(), *others)[1]) < len(table):
            return table
    kinds = (
        "input" if one.name in table.inputs else "basis" if pauli(one[0]) else "letter" for one in filled
    )
    said = _AS_ABOVE.format(" or ".join(dict.fromkeys(kinds)))
    return replace(table, columns=columns, conventions=(*table.conventions, said))


def _carried_down(column: Column, is_input: bool) -> Column | None:
    if (
        not column[0]
        or "" not in column.texts
        or not (is_input or all(map(letters, filter(None, column.texts))))
    ):
        return None
    rows, tops = np.arange(len(column.codes)), np.flatnonzero(is_filled(column))
    length = len(rows) // len(tops)
    if not np.array_equal(tops, rows[::length]) or (len(tops) == 1 and not column[0].isupper()):
        return None
    return column.take(rows - rows % length)
