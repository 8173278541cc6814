"""Rows of cells, from an xlsx workbook."""

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from inregion.errors import InputError
from inregion.readers.delimited import Row, split_rows, tidy_rows, within_limits
from inregion.readers.messages import quoted, unless_damaged
from inregion.readers.numerals import readings
from inregion.readers.text import MAX_TEXT_BYTES, check_cells, plain


def is_workbook(path: Path) -> bool:
    with unless_damaged("zip archive"), ZipFile(path) as archive:
        return "xl/workbook.xml" in archive.namelist()


def sheet_rows(path: Path) -> list[Row]:
    """The rows of the one sheet that holds counts. A formula gives the value that was saved with it."""
    import openpyxl

    with unless_damaged("workbook"), path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which do not touch the values
        if sum(member.file_size for member in ZipFile(file).infolist()) > MAX_TEXT_BYTES:
            raise InputError(
                f"the workbook unpacks to more than the limit of {MAX_TEXT_BYTES >> 20} MiB; "
                "save the sheet of counts alone, as CSV"
            )
        workbook = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        sheets = {sheet.title: _rows(sheet) for sheet in workbook.worksheets}
    tables = [
        title
        for title, rows in sheets.items()
        if sum(row.is_labelled_count or row.is_all_numbers for row in rows) > 1
    ]
    if len(tables) > 1:
        raise InputError(
            f"the sheets {quoted(tables[0])} and {quoted(tables[1])} both hold counts; "
            "save the one to certify as a file of its own"
        )
    return sheets[tables[0]] if tables else max(sheets.values(), key=len, default=[])


def _rows(sheet: Any) -> list[Row]:
    rows = within_limits(tidy_rows(_cells(sheet)))
    if rows and all(row.filled == [0] for row in rows):  # a CSV file that was opened with the wrong separator
        lines = {int(row.place.split()[1]): row[0].replace("\n", " ") for row in rows}
        return split_rows("\n".join(lines.get(number, "") for number in range(1, max(lines) + 1)))
    return rows


def _cells(sheet: Any) -> Iterator[tuple[str, list[str]]]:
    sheet.reset_dimensions()  # the declared size may be wrong, or huge
    cells = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(values) or 1
        check_cells(cells)
        if values and not str(values[0]).startswith("# "):
            yield f"row {number}", [_as_text(value) for value in values]


def _as_text(value: object) -> str:
    if not isinstance(value, float):
        return "" if value is None else plain(str(value))
    text = repr(value).removesuffix(".0")
    # A fourth decimal keeps the number 1.234 from being taken for text that might mean 1234.
    return text + "0" if len(set(readings(text).values())) > 1 else text
