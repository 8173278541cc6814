"""A header of letters: a matrix with letters on both edges, or a column for each projector or basis."""

from collections import Counter
from dataclasses import replace

from inregion.readers.columns.names import edges_of, sounds_like
from inregion.readers.messages import quoted
from inregion.readers.records import Column
from inregion.readers.tables.cells import is_figure, letters, pauli, projector
from inregion.readers.tables.table import VALUE, Table, share

_EDGES = "The matrix has the first qubit in its rows, and the second in its columns."


def unfold_letters(table: Table) -> Table:
    columns = [column for column in table.columns if column.name not in table.inputs]
    numeric = [column for column in columns if share(column, is_figure) > 0]
    spread = [column for column in numeric if letters(column.name)]
    if len(spread) < 2 or any(sounds_like(column.name, "count", "rate") for column in numeric):
        return table
    [(length, _)] = Counter(len(letters(column.name)) for column in spread).most_common(1)
    spread = [column for column in spread if len(letters(column.name)) == length]
    keys = [column.name for column in spread]
    edges = [column for column in columns if column not in spread and share(column, projector) > 0.5]
    if len(edges) == 1 and projector(keys[0]):
        return _matrix(table, edges[0], spread)
    return table.melted(spread, "basis" if pauli(keys[0]) else "projector", keys, VALUE)


def _matrix(table: Table, edge: Column, spread: list[Column]) -> Table:
    """The corner may say that an edge lists inputs or samples, and then it is no party."""
    corner = [*edges_of(edge.name), ""]
    rows, columns = (
        name if sounds_like(name, "input", "sample") else f"qubit {number}"
        for number, name in enumerate(corner[:2], 1)
    )
    renamed = [replace(edge, name=rows) if column is edge else column for column in table.columns]
    names = f" Its corner says {quoted(edge.name)}." * bool(corner[1])
    said = (_EDGES + names,) * (rows == "qubit 1" and columns == "qubit 2")
    keys = [column.name for column in spread]
    return replace(table, columns=renamed, conventions=said).melted(spread, columns, keys, VALUE)
