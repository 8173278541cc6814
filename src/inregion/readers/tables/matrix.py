"""A header of letters: a matrix with letters on both edges, or a column for each projector or basis."""

import re
from collections import Counter
from dataclasses import replace

from inregion.readers.names import sounds_like
from inregion.readers.tables.cells import is_figure, letters, pauli, projector
from inregion.readers.tables.table import Table, share


def unfold_letters(table: Table) -> Table:
    spread = [column for column in table.columns if letters(column.name) and share(column, is_figure) > 0]
    if len(spread) < 2 or any(sounds_like(column.name, "count", "rate") for column in table.columns[1:]):
        return table
    [(length, _)] = Counter(len(letters(column.name)) for column in spread).most_common(1)
    spread = [column for column in spread if len(letters(column.name)) == length]
    keys, edge = [column.name for column in spread], table.columns[0]
    if edge in spread or not (share(edge, projector) > 0.5 and projector(keys[0])):
        columns = [
            replace(edge, name="column 1") if sounds_like(edge.name, "count") else edge,
            *table.columns[1:],
        ]
        return replace(table, columns=columns).melted(
            spread, "basis" if pauli(keys[0]) else "projector", keys, "value"
        )
    # The corner may say that an edge lists inputs, as in "input\output".
    corner = [*(part.strip() for part in re.split(r"[\\/]", edge.name)), ""]
    rows, columns = (
        name if sounds_like(name, "input") else f"qubit {number}" for number, name in enumerate(corner[:2], 1)
    )
    said = "The matrix has the first qubit in its rows, and the second in its columns."
    renamed = replace(table, columns=[replace(edge, name=rows), *table.columns[1:]], conventions=(said,))
    return renamed.melted(spread, columns, keys, "value")
