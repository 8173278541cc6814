"""A table on its side: the letters in one row, and the counts in the next."""

from inregion.readers.columns.names import sounds_like
from inregion.readers.options import Options
from inregion.readers.tables.grid import Grid, grid_of

_MOST_ROWS = 200


def upright(grid: Grid, options: Options) -> Grid:
    """The grid with its rows as columns, if its first column holds their names."""
    if len(grid) > _MOST_ROWS:
        return grid
    rows = [grid.row(index) for index in range(len(grid))]
    lettered = [row for row in rows if len(row.label_columns) >= max(3, 0.75 * (len(row.filled) - 1))]
    if not lettered or lettered[0].number_columns:
        return grid
    width, corner = len(lettered[0].filled), lettered[0].label_columns[0] - 1
    start = next(index for index, row in enumerate(rows) if 2 * len(row.filled) > width)
    named = {name for names in options.columns.values() for name in names}
    names = [row[corner] for row in rows[start:] if len(row.number_columns) > 2 and corner >= 0]
    if not any(
        name in named
        or (
            (len(name) > 1 or name in "nN")
            and sounds_like(name, "count", "rate", "probability", "expectation")
        )
        for name in names
    ):
        return grid
    body = [row for row in rows[start:] if len(row.filled) > 1]
    return grid_of(((at + 1, [row[at] for row in body]) for at in range(len(grid.columns))), "column")
