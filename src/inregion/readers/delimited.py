"""Rows of cells, from CSV, TSV or text in columns."""

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from inregion.errors import InputError
from inregion.readers.messages import within
from inregion.readers.numerals import is_number
from inregion.readers.qubits import check_qubits
from inregion.readers.text import check_cells

_SEPARATORS = ",\t;|: "  # in order of preference; the space stands for any run of blanks
_LABEL = re.compile("[HVDARL]+|[XYZ]+")
FEWEST_KWIAT_COLUMNS = 5


@dataclass(frozen=True)
class Row:
    place: str  # "line 7"
    cells: tuple[str, ...]

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if cell]

    @property
    def label_column(self) -> int | None:
        return next((column for column in self.filled if label(self[column])), None)

    @property
    def number_columns(self) -> list[int]:
        return [column for column in self.filled if is_number(self[column])]

    @property
    def is_labelled_count(self) -> bool:
        return self.label_column is not None and bool(self.number_columns)

    @property
    def is_all_numbers(self) -> bool:
        return len(self.number_columns) == len(self.filled) >= FEWEST_KWIAT_COLUMNS


def label(cell: str) -> str:
    """The cell as a projector such as 'HV' or a basis such as 'XZ'; empty if it is neither."""
    letters = cell.replace(" ", "").strip("|>⟩").upper()
    return letters if _LABEL.fullmatch(letters) else ""


def tidy_rows(rows: Iterable[tuple[str, Iterable[str]]]) -> Iterator[Row]:
    """Rows that are not blank, and cells without the wrappers that keep zeros in a spreadsheet."""
    for place, cells in rows:
        row = Row(place, tuple(cell.strip().removeprefix('="').strip("\"' ") for cell in cells))
        if any(row.cells):
            yield row


def split_rows(text: str) -> list[Row]:
    """Split at whichever separator makes the most lines look like data."""
    check_cells(max(map(text.count, "\n\t;,|")))
    lines = text.split("\n")
    separator = max(_SEPARATORS, key=lambda separator: _data_rows(lines, separator))
    return within_limits(tidy_rows(_split(lines, separator)))


def within_limits(rows: Iterable[Row]) -> list[Row]:
    """The rows, read no further than the first that shows the table to be too large."""
    kept, cells, model = [], 0, ""
    for row in rows:
        kept.append(row)
        check_cells(cells := cells + len(row.cells))
        if not model and row.is_labelled_count:
            model = label(row[row.label_column or 0])
            with within(row.place):
                check_qubits(len(model))
    return kept


def _data_rows(lines: list[str], separator: str) -> int:
    shortened = (line if len(line) < 4000 else line[:2000] + line[-2000:] for line in lines)
    found = 0
    with suppress(InputError):  # reported when the whole table is split, if this separator wins
        for row in islice(tidy_rows(_split(shortened, separator)), 300):
            found += row.is_labelled_count or row.is_all_numbers
    return found


def _split(lines: Iterable[str], separator: str) -> Iterator[tuple[str, list[str]]]:
    if separator == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    # A comment may hold an unpaired quotation mark, so it goes before the CSV reader sees it.
    uncommented = ("\n" if line.lstrip().startswith(("#", "%", "//")) else line + "\n" for line in lines)
    reader = csv.reader(uncommented, delimiter=separator, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            check_cells(len(cells))
            # A cell may run over several lines, but one that swallows rows of counts is a mistake.
            for cell in cells:
                if any(
                    Row("", tuple(line.split(separator))).is_labelled_count for line in cell.split("\n")[1:]
                ):
                    raise csv.Error
            yield f"line {start}", cells
            start = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"line {start}: a quotation mark is not closed, or a cell is far too long; correct the line"
        ) from None
