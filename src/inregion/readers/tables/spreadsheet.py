"""The grids of an xlsx workbook."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from inregion.errors import InputError
from inregion.readers.messages import quoted, unless_damaged
from inregion.readers.parsing.text import MAX_TEXT_BYTES
from inregion.readers.records import Column
from inregion.readers.tables.cells import UNCALCULATED
from inregion.readers.tables.delimited import split_text
from inregion.readers.tables.grid import Grid, as_cell, grid_of

_MAX_CELLS = 2**20  # with the empty ones to the left of any cell
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_TO_BE_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")


def is_workbook(path: Path) -> bool:
    with unless_damaged("zip archive"), ZipFile(path) as archive:
        return "xl/workbook.xml" in archive.namelist()


def sheet_grids(path: Path) -> dict[str, Grid]:
    """By the sheets' titles. A formula gives the value that was saved with it, if it was calculated."""
    import openpyxl

    with unless_damaged("workbook"), path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which do not touch the values
        if sum(member.file_size for member in ZipFile(file).infolist()) > MAX_TEXT_BYTES:
            raise InputError(
                f"the workbook unpacks to more than the limit of {MAX_TEXT_BYTES >> 20} MiB; "
                "save the sheet of counts alone, as CSV"
            )
        archive = ZipFile(file)
        workbook = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        sheets = (archive.read(name) for name in archive.namelist() if name.startswith("xl/worksheets/"))
        if not any(map(_FORMULA.search, sheets)):
            return {sheet.title: _grid(_values(sheet)) for sheet in workbook.worksheets}
        written = openpyxl.load_workbook(file, read_only=True, keep_links=False)
        is_stale = bool(_TO_BE_CALCULATED.search(archive.read("xl/workbook.xml")))
        return {
            sheet.title: _grid(_calculated(sheet, written[sheet.title], is_stale))
            for sheet in workbook.worksheets
        }


def _values(sheet: Any, values_only: bool = True) -> Any:
    sheet.reset_dimensions()  # the declared size may be wrong, or huge
    return sheet.iter_rows(values_only=values_only)


def _calculated(saved: Any, written: Any, is_stale: bool) -> Iterator[Sequence[Any]]:
    """A program that cannot calculate saves nothing with a formula, or 0 and the wish to be calculated."""

    def value(cell: Any, as_written: Any) -> Any:
        is_missing = cell.value is None and cell.data_type not in ("s", "str")  # else the result is ""
        is_doubtful = is_missing or (is_stale and not cell.value)
        return UNCALCULATED if as_written.data_type == "f" and is_doubtful else cell.value

    for rows in zip(_values(saved, False), _values(written, False), strict=True):
        yield list(map(value, *rows))


def _grid(values: Iterable[Sequence[Any]]) -> Grid:
    grid = grid_of(_rows(values), "row")
    if len(grid.columns) == 1 and len(grid):  # a CSV file that was opened with the wrong separator
        lines = [""] * int(grid.numbers[-1])
        for row, number in enumerate(grid.numbers):
            lines[number - 1] = grid.columns[0][row].replace("\n", " ")
        return split_text("\n".join(lines))
    return grid


def _rows(rows: Iterable[Sequence[Any]]) -> Iterator[tuple[int, list[str]]]:
    """Cells that are merely formatted may lie a million rows below the table, or far beside it."""
    cells = 0
    for number, values in enumerate(rows, 1):
        cells += len(values)
        if cells > _MAX_CELLS:
            raise InputError(f"the sheet exceeds the limit of {_MAX_CELLS:,} cells; save the counts as CSV")
        if values.count(None) < len(values) and not str(values[0]).startswith("# "):
            row = ["" if value is None else as_cell(value) for value in values]
            while row and not row[-1]:
                row.pop()
            yield number, row


def refuse_uncalculated(columns: Iterable[Column], place: Callable[[int], str]) -> None:
    for column in columns:
        if UNCALCULATED in column.texts:
            row = int((column.codes == column.texts.index(UNCALCULATED)).argmax())
            raise InputError(
                f"{place(row)}: a formula{f' in {quoted(column.name)}' * bool(column.name)} was never "
                "calculated, so the file holds no value for it; open the workbook in a spreadsheet program, "
                "recalculate it and save it again"
            )
