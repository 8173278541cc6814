"""The grids of an xlsx workbook."""

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from inregion.errors import InputError
from inregion.readers.messages import unless_damaged
from inregion.readers.parsing.text import MAX_TEXT_BYTES
from inregion.readers.tables.delimited import split_text
from inregion.readers.tables.grid import Grid, as_cell, grid_of

_MAX_CELLS = 2**20  # with the empty ones to the left of any cell


def is_workbook(path: Path) -> bool:
    with unless_damaged("zip archive"), ZipFile(path) as archive:
        return "xl/workbook.xml" in archive.namelist()


def sheet_grids(path: Path) -> dict[str, Grid]:
    """By the sheets' titles. A formula gives the value that was saved with it."""
    import openpyxl

    with unless_damaged("workbook"), path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which do not touch the values
        if sum(member.file_size for member in ZipFile(file).infolist()) > MAX_TEXT_BYTES:
            raise InputError(
                f"the workbook unpacks to more than the limit of {MAX_TEXT_BYTES >> 20} MiB; "
                "save the sheet of counts alone, as CSV"
            )
        workbook = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        return {sheet.title: _grid(sheet) for sheet in workbook.worksheets}


def _grid(sheet: Any) -> Grid:
    grid = grid_of(_rows(sheet), "row")
    if len(grid.columns) == 1 and len(grid):  # a CSV file that was opened with the wrong separator
        lines = [""] * int(grid.numbers[-1])
        for row, number in enumerate(grid.numbers):
            lines[number - 1] = grid.columns[0][row].replace("\n", " ")
        return split_text("\n".join(lines))
    return grid


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    """Cells that are merely formatted may lie a million rows below the table, or far beside it."""
    sheet.reset_dimensions()  # the declared size may be wrong, or huge
    cells = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(values)
        if cells > _MAX_CELLS:
            raise InputError(f"the sheet exceeds the limit of {_MAX_CELLS:,} cells; save the counts as CSV")
        if values.count(None) < len(values) and not str(values[0]).startswith("# "):
            row = ["" if value is None else as_cell(value) for value in values]
            while row and not row[-1]:
                row.pop()
            yield number, row
