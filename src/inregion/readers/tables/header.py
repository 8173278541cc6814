"""Find the header and the data of a grid, between its titles and its closing remarks."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.columns.names import BLOCKS, edges_of, names_inputs, sounds_like
from inregion.readers.messages import quoted
from inregion.readers.operators.inputs import is_input
from inregion.readers.options import INPUT, ROLES, Options
from inregion.readers.records import Column
from inregion.readers.tables.cells import Label, bits, is_figure, is_outcome, letters, signs
from inregion.readers.tables.grid import Grid, Row, is_filled
from inregion.readers.tables.table import Table

_UNIT = re.compile(r"[(\[].{1,12}[)\]]|m?s|sec|k?Hz|deg")
_TITLE_ROWS = 30
_MEASURED = ("projector", "basis")
_SURE_ROLES = ("count", "rate", "probability", "expectation", "outcome", "qwp")  # hardly found in a title


def find_table(grid: Grid, options: Options) -> Table | None:
    """None if no row has letters beside a number, and no header says what the numbers are."""
    named = {name.lower() for names in options.columns.values() for name in names}
    head = grid.head
    if options.process and (table := _below_inputs(grid, options)):
        return table
    labelled = [row for row in head if row.is_labelled_count]
    numeric = [row for row in head if len(row.number_columns) > 1 and not row.label_columns]
    if labelled and 2 * len(labelled) >= len(numeric):
        [(column, _)] = Counter(row.label_columns[0] for row in labelled).most_common(1)
        return table_at(grid, head.index(next(row for row in labelled if column in row.label_columns)), named)
    for index, row in enumerate(head):
        if len(row.number_columns) > 1 and any(
            heads_numbers(above) for above in head[max(0, index - 3) : index]
        ):
            return table_at(grid, index, named)
    if numeric and "qwp" in options.columns:
        return table_at(grid, head.index(numeric[0]), named)
    is_kwiat = any(row.is_all_numbers for row in head)
    if labelled and not is_kwiat:
        return table_at(grid, head.index(labelled[0]), named)
    return _below_names(grid, [name.lower() for role in _MEASURED for name in options.columns.get(role, ())])


def _below_inputs(grid: Grid, options: Options) -> Table | None:
    """Inputs such as 0 and +i are no letters, so the name of their column or edge tells the header."""
    named = {name.lower() for name in options.columns.get(INPUT, ()) if not name.isdigit()}
    is_own = options.input_alphabet.split if options.input_alphabet else is_input
    for index, (row, first) in enumerate(pairwise(grid.head[:_TITLE_ROWS])):
        heads_inputs = any(
            (cell.lower() in named or any(map(names_inputs, edges_of(cell))))
            and (is_input(first[at]) or is_own(first[at]))
            for at, cell in enumerate(row.cells)
        )
        is_data = first.number_columns or first.is_labelled_count
        if heads_inputs and is_data and len(first.cells) <= len(row.cells) and len(row.filled) > 2:
            return table_below(grid, index + 1, row)
    return None


def _below_names(grid: Grid, names: list[str]) -> Table | None:
    """The table under the first row that has these names, whatever its cells hold."""
    for index, row in enumerate(grid.head[:-1]):
        if names and set(names) <= {cell.lower() for cell in row.cells}:
            return table_below(grid, index + 1, row)
    return None


def table_at(grid: Grid, first: int, named: Collection[str] = ()) -> Table:
    """The table in which row `first` of the grid's head is the first that surely holds data."""
    head, start = grid.head, first
    if first and Label in map(type, head[first].cells) and _lists_levels(head[first - 1]):
        return table_below(grid, first, head[first - 1])
    # A faulty first row must be reported, not taken for a title.
    while start and _resembles(head[start - 1], head[first]) and not _is_header(head[start - 1], named):
        start -= 1
    for at in range(start - 1, max(-1, start - 4), -1):
        if _heads(head, at, first, named, is_next=at == start - 1):
            if at + 1 < first and _holds_units(head[at + 1], head[first]):
                return table_below(grid, at + 2, _with_units(head[at], head[at + 1]))
            return table_below(grid, at + 1, head[at])
    for comment in reversed(grid.comments):
        if len(comment.cells) == len(head[first].cells) and _is_header(comment, named):
            return table_below(grid, start, comment)
    above = head[start - 1]
    covers = start and len(above.filled) > 1 and {*head[first].filled[1:]} <= {*above.filled}
    covers = covers or (start and all(above[at].lower() in named for at in above.filled))
    return table_below(grid, start, above if covers else None)


def table_below(grid: Grid, start: int, header: Row | None) -> Table:
    """The table whose data begin in row `start` of the grid."""
    end = len(grid)
    while end > start + 1 and _is_footer(grid.row(end - 1)):
        end -= 1
    rows = np.arange(start, end)
    data = grid.take(np.setdiff1d(rows, _repeats(header, grid, rows[1:]), assume_unique=True))
    names = _names(header, data) if header else []
    _refuse_stray_cells(data, len(names))
    columns = [
        replace(column, name=name or f"column {at + 1}")
        for at, (column, name) in enumerate(zip(data.columns, names + [""] * len(data.columns), strict=False))
        if name or any(text and text[0] != "#" for text in column.texts)
    ]
    numbers, unit, place = data.numbers, data.unit, header.place if header else ""
    return Table(columns or data.columns, lambda row: f"{unit} {numbers[row]}", place, blocks=_blocks(data))


def _blocks(data: Grid) -> list[Column]:
    """Each block is named by its first line."""
    opens = np.diff(data.numbers, prepend=-2) > 1
    if not 1 < opens.sum() <= len(data) / 2:
        return []
    return [Column(BLOCKS, list(map(data.place, np.flatnonzero(opens).tolist())), opens.cumsum() - 1)]


def _repeats(header: Row | None, grid: Grid, rows: Array) -> Array:
    """Files that were joined repeat their header."""
    if header is None:
        return rows[:0]
    for at, column in enumerate(grid.columns):
        if rows.size:
            rows = rows[np.array([text == header[at] for text in column.texts])[column.codes[rows]]]
    return rows


def _resembles(row: Row, first: Row) -> bool:
    name, *rest = _words(row)
    has_other_separator = letters(name) and rest and all(map(is_figure, rest))
    has_numbers_alike = first.number_columns and {*first.number_columns} <= {*row.number_columns}
    lettered = [at for at in first.label_columns if letters(first[at]).isalpha()] or first.label_columns
    has_letters_alike = lettered and all(letters(row[at]) for at in lettered)
    return bool(has_letters_alike or has_other_separator or has_numbers_alike)


def _words(row: Row) -> list[str]:
    return re.split(r"[\s,;:|]+", " ".join(row.cells).strip())


def _heads(head: list[Row], at: int, first: int, named: Collection[str], is_next: bool) -> bool:
    """Whether row `at` is the header of row `first`. The further from the data, the surer it must be."""
    row, width = head[at], len(head[first].filled)
    if at and len(row.filled) <= len(head[at - 1].filled) == width and any(map(_UNIT.fullmatch, row.cells)):
        return not _is_header(head[at - 1], named, _SURE_ROLES) and _is_header(row, named)
    if _is_header(row, named, _SURE_ROLES):
        return is_next or len(row.filled) >= width - 1
    return is_next and len(row.filled) >= width and _is_header(row, named)


def _is_header(row: Row, named: Collection[str], roles: Collection[str] = ROLES) -> bool:
    """Whether it surely is one: it names a role, or lists letters, outcomes or the numbers of runs."""
    if len(row.filled) < 2:
        return False
    numbers = [row[column] for column in row.number_columns]
    if not numbers:
        words = [cell for cell in row.cells if cell and not letters(cell)]
        return any(cell.lower() in named or sounds_like(cell, *roles) for cell in words) or _lists_letters(
            row
        )
    if row.label_columns or len(numbers) < 2:
        return False
    return lists_outcomes(numbers) or sorted(numbers) == sorted(str(run + 1) for run in range(len(numbers)))


def lists_outcomes(cells: list[str]) -> bool:
    """All of them, and all with their leading zeros or all without."""
    width = len(cells).bit_length() - 1
    whole = {f"{outcome:0{width}b}" for outcome in range(2**width)}
    stripped = {str(int(outcome)) for outcome in whole}
    return len(cells) == len(whole) and any(
        {*map(read, cells)} in (whole, stripped) for read in (bits, signs)
    )


def _lists_levels(row: Row) -> bool:
    """The outcomes of parties with any number of levels, as in 0,1,2 or 00,01,02,10 and so on."""
    cells = [row[at] for at in row.number_columns]
    if len(cells) < 2 or not all(cell.isascii() and cell.isdigit() and len(cell) < 6 for cell in cells):
        return False
    width, digits = max(map(len, cells)), sorted(set("".join(cells)))
    return digits[0] == "0" and sorted(cell.zfill(width) for cell in cells) == [
        "".join(outcome) for outcome in product(digits, repeat=width)
    ]


def _lists_letters(row: Row) -> bool:
    """Different ones of one length, unlike those of parties in a row whose count is faulty."""
    found = [letters(row[column]) for column in row.label_columns]
    others = len(row.filled) - len(found)
    is_even = len(set(found)) == len(found) > max(1, others) and len(set(map(len, found))) == 1
    return is_even and (not others or row.filled[-1] in row.label_columns or len(found) > 3)


def heads_numbers(row: Row) -> bool:
    """Whether the row holds the letters of the columns below it, or names wave plates."""
    has_plates = all(any(sounds_like(cell, plate) for cell in row.cells) for plate in ("qwp", "hwp"))
    return not row.number_columns and (has_plates or _lists_letters(row))


def _holds_units(row: Row, first: Row) -> bool:
    return not row.number_columns and not any(letters(row[at]).isalpha() for at in first.label_columns)


def _with_units(header: Row, units: Row) -> Row:
    cells = [
        f"{name} ({units[at].strip('()[]')})"
        if name and not letters(name) and units[at].strip("-()[]")
        else name
        for at, name in enumerate(header.cells)
    ]
    return Row(header.place, tuple(cells))


def _names(header: Row, data: Grid) -> list[str]:
    """The header's cells, where a separator of blanks cut off a unit, or the first column has none."""
    names, width = list(header.cells), len(data.row(0).cells)
    for at in range(len(names) - 1, 0, -1):
        if len(names) > width and _UNIT.fullmatch(names[at]):
            names[at - 1 : at + 1] = [f"{names[at - 1]} {names[at]}"]
    if len(names) == width - 1 and names[0]:
        first = data.columns[0].texts
        if all(map(letters, names)) and letters(data.row(0)[width - 1]):
            return [*names, ""]
        is_index = len(first) == len(data) > 2 and all(text.isdigit() for text in first) and first[0] in "01"
        if is_index or (letters(first[0]) and (all(map(letters, names)) or all(map(is_outcome, names)))):
            return ["", *names]
    return names


def _is_footer(row: Row) -> bool:
    """A closing total, or a remark that holds neither a label nor a count."""
    word = _words(row)[0]
    return word.lower() in ("total", "totals", "sum") or not (
        row.number_columns or row.label_columns or letters(word) or is_figure(word)
    )


def _refuse_stray_cells(data: Grid, named: int) -> None:
    """A cell beyond the header, or a number in a column that is mostly empty, is often half of a number."""
    for at, column in enumerate(data.columns):
        if at < named or (not named and 2 * is_filled(column).sum() > len(data)):
            continue
        for code, text in enumerate(column.texts):
            if text and text[0] != "#" and (named or is_figure(text)):
                raise InputError(
                    f"{data.place(int((column.codes == code).argmax()))}: {quoted(text)} stands in a column "
                    "of its own. If a comma or a space splits a number, write it as 1234.5; otherwise name "
                    "the column in a header"
                )
