"""Write out what people abbreviate in a table, where it can mean only one thing."""

import re
from dataclasses import replace

import numpy as np

from inregion.readers.tables.cells import pauli
from inregion.readers.tables.grid import Grid, is_filled
from inregion.readers.tables.table import Table, share

_SLASHED = re.compile(r"[HVDARLPM+-](?: ?/ ?[HVDARLPM+-])+")
_NAMES_OF_BASES = {frozenset(pair) for pair in ("HV", "DA", "RL", "PM", "+-")}
_AS_ABOVE = "A blank basis is the one above it, as under a merged cell."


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


def with_bases_filled_in(table: Table) -> Table:
    """Only if each basis stands once, at the top of just as many rows as it has outcomes."""
    bases = [column for column in table.columns if share(column, pauli)]
    if len(bases) != 1 or not (qubits := len(pauli(bases[0][0]))):
        return table
    rows, outcomes = np.arange(len(table)), min(2**qubits, len(table) + 1)
    tops = rows - rows % outcomes
    if len(table) % outcomes or (is_filled(bases[0]) != (rows == tops)).any():
        return table
    columns = [column.take(tops) if column is bases[0] else column for column in table.columns]
    return replace(table, columns=columns, conventions=(*table.conventions, _AS_ABOVE))
