"""Find the header and the data of a grid, between its titles and its closing remarks."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from inregion.errors import InputError
from inregion.readers.messages import quoted
from inregion.readers.names import sounds_like
from inregion.readers.options import ROLES, Options
from inregion.readers.tables.cells import is_figure, is_outcome, letters
from inregion.readers.tables.grid import Grid, Row, is_filled
from inregion.readers.tables.table import Table

_UNIT = re.compile(r"[(\[].{1,12}[)\]]")


def find_table(grid: Grid, options: Options) -> Table | None:
    """None if no row has letters beside a number, and no header says what the numbers are."""
    named = {name.lower() for names in options.columns.values() for name in names}
    head = grid.head
    for index, row in enumerate(head[:-1]):
        if _heads_numbers(row, named) and len(head[index + 1].number_columns) > 1:
            if not any(above.is_labelled_count for above in head[max(0, index - 2) : index]):
                return table_from(grid, index + 1, row)
    labelled = [row for row in head if row.is_labelled_count]
    if len(labelled) < sum(row.is_all_numbers for row in head) / 2 or not labelled:
        first = next((index for index, row in enumerate(head) if len(row.number_columns) > 2), None)
        if first is None:
            return None
        header = _header(grid, first, named)
        is_plates = "qwp" in options.columns or (header and _heads_numbers(header, named))
        return table_from(grid, first, header) if is_plates else None
    [(column, _)] = Counter(row.label_columns[0] for row in labelled).most_common(1)
    start = next(at for at, row in enumerate(head) if row.is_labelled_count and column in row.label_columns)
    first_row = head[start]
    # A faulty first row must be reported, not taken for a title.
    while start and _resembles(head[start - 1], first_row, column) and not _is_header(head[start - 1], named):
        start -= 1
    return table_from(grid, start, _header(grid, start, named))


def table_from(grid: Grid, start: int, header: Row | None) -> Table:
    """The rows from `start` on, without the footer and without repetitions of the header."""
    end = len(grid)
    while end > start + 1 and _is_footer(grid.row(end - 1)):
        end -= 1
    rows = np.arange(start, end)
    if header:
        repeated = rows
        for at, column in enumerate(grid.columns):
            repeated = repeated[
                np.array([text == header[at] for text in column.texts])[column.codes[repeated]]
            ]
            if not repeated.size:
                break
        rows = np.setdiff1d(rows, repeated[repeated > start], assume_unique=True)
    data = grid.take(rows)
    names = _names(header, data) if header else []
    _refuse_stray_cells(data, len(names))
    columns = [
        replace(column, name=(at < len(names) and names[at]) or f"column {at + 1}")
        for at, column in enumerate(data.columns)
        if (at < len(names) and names[at]) or any(text and text[0] != "#" for text in column.texts)
    ]
    numbers, unit = data.numbers, data.unit
    return Table(
        columns or data.columns, lambda row: f"{unit} {numbers[row]}", header.place if header else ""
    )


def _heads_numbers(row: Row, named: set[str]) -> bool:
    """Whether the row holds the letters of the columns below it, or names wave plates."""
    if row.number_columns:
        return False
    lengths = Counter(len(letters(row[column])) for column in row.label_columns)
    has_plates = all(any(sounds_like(cell, plate) for cell in row.cells) for plate in ("qwp", "hwp"))
    return has_plates or max(lengths.values(), default=0) >= max(2, len(row.filled) / 2)


def _resembles(row: Row, first: Row, column: int) -> bool:
    name, *rest = _words(row)
    has_other_separator = letters(name) and rest and all(map(is_figure, rest))
    has_numbers_alike = first.number_columns and {*first.number_columns} <= {*row.number_columns}
    return bool(letters(row[column]) or has_other_separator or has_numbers_alike)


def _words(row: Row) -> list[str]:
    return re.split(r"[\s,;:|]+", " ".join(row.cells).strip())


def _is_header(row: Row, named: set[str]) -> bool:
    """Whether it surely is one: it names a role, or lists outcomes or the numbers of runs."""
    if len(row.filled) < 2:
        return False
    numbers = [row[column] for column in row.number_columns]
    if not numbers:
        words = [cell for cell in row.cells if cell and not letters(cell)]
        return any(cell.lower() in named or sounds_like(cell, *ROLES) for cell in words) or (
            len(row.label_columns) > 1 and bool(words)
        )
    if row.label_columns or len(set(numbers)) < max(2, len(numbers)):
        return False
    lists_outcomes = all(map(is_outcome, numbers)) and len(numbers).bit_count() == 1
    return lists_outcomes or numbers == [str(run + 1) for run in range(len(numbers))]


def _header(grid: Grid, start: int, named: set[str]) -> Row | None:
    """The nearest row that names the columns; units may stand between it and the data."""
    above, first = grid.head[:start], grid.head[start]
    if above and _is_header(above[-1], named):
        return above[-1]
    if len(above) > 1 and _is_header(above[-2], named):
        names, units = above[-2:]
        cells = [
            f"{name} ({units[at].strip('()[]')})" if name and any(map(str.isalpha, units[at])) else name
            for at, name in enumerate(names.cells)
        ]
        return Row(names.place, tuple(cells))
    for comment in reversed(grid.comments):
        if len(comment.cells) == len(first.cells) and _is_header(comment, named):
            return comment
    return (
        above[-1]
        if above and len(above[-1].filled) > 1 and {*first.filled[1:]} <= {*above[-1].filled}
        else None
    )


def _names(header: Row, data: Grid) -> list[str]:
    """The header's cells, where a separator of blanks cut off a unit, or the first column has none."""
    names, width = list(header.cells), len(data.row(0).cells)
    for at in range(len(names) - 1, 0, -1):
        if len(names) > width and _UNIT.fullmatch(names[at]):
            names[at - 1 : at + 1] = [f"{names[at - 1]} {names[at]}"]
    if len(names) == width - 1 and names[0]:
        first = data.columns[0].texts
        is_index = len(first) == len(data) > 2 and all(text.isdigit() for text in first) and first[0] in "01"
        if is_index or all(map(letters, names)) or all(map(is_outcome, names)):
            return ["", *names]
    return names


def _is_footer(row: Row) -> bool:
    """A closing total, or a remark that holds neither a label nor a count."""
    word = _words(row)[0]
    return word.lower() in ("total", "totals", "sum") or not (
        row.number_columns or row.label_columns or letters(word) or is_figure(word)
    )


def _refuse_stray_cells(data: Grid, named: int) -> None:
    """A cell beyond the header, or a number in a column that is mostly empty, is most often half of a number."""
    for at, column in enumerate(data.columns):
        if at < named or (not named and 2 * is_filled(column).sum() > len(data)):
            continue
        for code, text in enumerate(column.texts):
            if text and text[0] != "#" and (named or is_figure(text)):
                raise InputError(
                    f"{data.place(int((column.codes == code).argmax()))}: {quoted(text)} stands in a column of "
                    "its own. If a comma or a space splits a number, write it as 1234.5; otherwise name the "
                    "column in a header"
                )
