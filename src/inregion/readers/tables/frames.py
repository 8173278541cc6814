"""The grid of a pandas DataFrame. Its names are row 0, so that it is read just as its file would be."""

import re
import sys
from typing import Any

import numpy as np

from inregion.readers.records import Column
from inregion.readers.tables.grid import Grid, as_cell, check_table_size, column_of, without_blank_rows


def is_frame(source: object) -> bool:
    pandas = sys.modules.get("pandas")  # slow to import, and there can be no DataFrame without it
    return pandas is not None and isinstance(source, pandas.DataFrame | pandas.Series)


def frame_grid(frame: Any) -> Grid:
    if frame.ndim == 1:
        frame = frame.to_frame(frame.name or "count")
    check_table_size(*frame.shape)
    index = frame.index
    only_numbers_rows = index.nlevels == 1 and index.name is None and index.dtype.kind in "iu"
    parts = (
        []
        if only_numbers_rows
        else [(name, index.get_level_values(at)) for at, name in enumerate(index.names)]
    )
    is_headless = not parts and list(frame.columns) == list(range(frame.shape[1]))
    parts += [(None if is_headless else name, frame.iloc[:, at]) for at, name in enumerate(frame.columns)]
    return without_blank_rows(Grid([_column(*part) for part in parts], np.arange(len(frame) + 1), "row"))


def _column(name: object, values: Any) -> Column:
    try:
        codes, distinct = values.factorize()
    except TypeError:  # lists cannot be hashed
        codes, distinct = values.map(str).factorize()
    header = re.sub(r"^Unnamed: \d+$", "", as_cell(name))
    cells = column_of("", [header, *map(as_cell, distinct.tolist()), ""])
    rows = np.concatenate([[0], np.where(codes < 0, -1, codes + 1)])
    return cells.take(rows)
