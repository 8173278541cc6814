"""Mark the cells that hold labels of the user's alphabet, so that they are found as HV or XZ are."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from inregion.readers.columns.names import sounds_like, words
from inregion.readers.operators.alphabet import Alphabet
from inregion.readers.options import Options
from inregion.readers.records import Column
from inregion.readers.tables.cells import Label, is_figure, is_outcome
from inregion.readers.tables.grid import Grid, as_cell
from inregion.readers.tables.table import share

_TITLE_ROWS, _DEEPEST = 30, 6


def as_label(cell: str, alphabet: Alphabet | None) -> str:
    """The cell, as a `Label` if it is one."""
    parts = alphabet.split(cell) if alphabet else ()
    if not (alphabet and parts):
        return cell
    label = Label(cell)
    label.letters = ("Z" if alphabet.names_basis(parts[0]) else "H") * len(parts)
    return label


def marked_grid(grid: Grid, options: Options) -> Grid:
    """A label such as 0 or + may as well be a count or an outcome, so its column or its row must say."""
    alphabet = options.alphabet
    if not alphabet:
        return grid
    named = {name.lower() for role in ("projector", "basis") for name in options.columns.get(role, ())}
    columns = []
    for at, column in enumerate(grid.columns, 1):
        top = {text.lower() for text in column.texts[:_TITLE_ROWS] if not is_figure(text)}
        is_labelled = (
            bool(named & {*top, str(at), f"column {at}"}) if named else _lists_labels(column, alphabet)
        )
        texts = [
            as_label(text, alphabet) if is_labelled or not _is_unclear(text) else text
            for text in column.texts
        ]
        columns.append(replace(column, texts=texts))
    return _with_edge_marked(replace(grid, columns=columns), alphabet)


def marked_objects(value: Any, alphabet: Alphabet, depth: int = _DEEPEST) -> Any:
    """The keys of a dict of counts, or the cells of a list of rows."""
    if isinstance(value, str):
        return as_label(as_cell(value), alphabet)
    if isinstance(value, list | tuple) and depth:
        return [marked_objects(part, alphabet, depth - 1) for part in value]
    if not (isinstance(value, Mapping) and depth):
        return value
    keys = [as_label(as_cell(key), alphabet) for key in value]
    if 2 * sum(isinstance(key, Label) for key in keys) > len(keys):
        return dict(zip(keys, value.values(), strict=True))
    return {key: marked_objects(part, alphabet, depth - 1) for key, part in value.items()}


def _is_unclear(cell: str) -> bool:
    return is_figure(cell) or is_outcome(cell)


def _lists_labels(column: Column, alphabet: Alphabet) -> bool:
    if share(column, lambda cell: not cell or alphabet.split(cell)) <= 0.5:
        return False
    top = column.texts[:_TITLE_ROWS]
    if sum(bool(alphabet.split(text)) and not _is_unclear(text) for text in top) > 1:
        return True
    names = [text for text in top if text and not _is_unclear(text)]
    return any(
        sounds_like(name, "projector", "basis", "state")
        or (sounds_like(name, "party") and (len(words(name)) > 1 or words(name) in "abc"))
        for name in names
    )


def _with_edge_marked(grid: Grid, alphabet: Alphabet) -> Grid:
    """In a row of different labels, as above a matrix, those that are numbers are labels too."""
    for index, row in enumerate(grid.head[:_TITLE_ROWS]):
        cells = [row[at] for at in row.filled[bool(row[0]) :]]
        is_edge = len(set(cells)) == len(cells) > 2 and all(map(alphabet.split, cells))
        is_square = (
            is_edge and {*cells} == {each[0] for each in grid.head[index + 1 :]} and not row[0].isalpha()
        )
        if is_square or (is_edge and len(row.label_columns) > 2):
            columns = list(grid.columns)
            if is_square:
                columns[0] = replace(
                    columns[0], texts=[as_label(text, alphabet) for text in columns[0].texts]
                )
            for at, column in enumerate(columns):
                codes = column.codes.astype(int)
                codes[index] = len(column.texts)
                texts = [*column.texts, as_label(column[index], alphabet)]
                columns[at] = replace(column, texts=texts, codes=codes)
            return replace(grid, columns=columns)
    return grid
