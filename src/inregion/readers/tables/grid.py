"""The cells of a file, before anything is known of its header."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count, islice, zip_longest

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.parsing.numerals import Exact, is_number
from inregion.readers.parsing.text import plain
from inregion.readers.records import Column
from inregion.readers.tables.cells import Label, is_figure, is_outcome, letters, pauli

MAX_ROWS = 2**23
MAX_COLUMNS = 2**14
MAX_TABLE_CELLS = 2**27
FEWEST_KWIAT_COLUMNS = 5
_HEAD_ROWS, _HEAD_CELLS = 1000, 2**15
_RULE, _RULED_ROWS = re.compile(r"[-=_:*~ ]*|[-+=]{9,}"), 30
_ROWS_AT_ONCE = 512  # few enough to stay in the processor's cache


@dataclass(frozen=True)
class Row:
    place: str  # "line 7"
    cells: tuple[str, ...]

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @cached_property
    def filled(self) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if cell]

    @cached_property
    def label_columns(self) -> list[int]:
        return [column for column in self.filled if letters(self[column])]

    @cached_property
    def number_columns(self) -> list[int]:
        return [column for column in self.filled if is_figure(self[column])]

    @property
    def is_labelled_count(self) -> bool:
        """Letters beside a number, or a basis beside the outcome of one shot."""
        if not self.label_columns:
            return False
        bases = [self[column] for column in self.label_columns if pauli(self[column])]
        others = (cell for cell in self.cells if cell and not cell.isalpha())
        return bool(self.number_columns) or (bool(bases) and any(map(is_outcome, others)))

    @property
    def is_all_numbers(self) -> bool:
        return len(self.filled) >= FEWEST_KWIAT_COLUMNS and all(is_number(self[at]) for at in self.filled)


@dataclass(frozen=True)
class Grid:
    """No row is blank."""

    columns: Sequence[Column]
    numbers: Array  # of each row in the file
    unit: str  # "line" or "row"
    comments: Sequence[Row] = field(default=())  # one of them may be the header

    def __len__(self) -> int:
        return len(self.numbers)

    def place(self, index: int) -> str:
        return f"{self.unit} {self.numbers[index]}"

    def row(self, index: int) -> Row:
        cells = [column[index] for column in self.columns]
        while not cells[-1]:
            cells.pop()
        return Row(self.place(index), tuple(cells))

    @cached_property
    def head(self) -> list[Row]:
        rows = min(len(self), _HEAD_ROWS, max(20, _HEAD_CELLS // max(1, len(self.columns))))
        return [self.row(index) for index in range(rows)]

    def take(self, rows: Array) -> "Grid":
        return replace(
            self, columns=[column.take(rows) for column in self.columns], numbers=self.numbers[rows]
        )


def grid_of(rows: Iterable[tuple[int, Sequence[str]]], unit: str) -> Grid:
    """From each row's number and cells. No cell is looked at but the first with each text."""
    builders: list[_Builder] = []
    numbers, done, remaining = [np.zeros(0, np.int32)], 0, iter(rows)
    while chunk := list(islice(remaining, _ROWS_AT_ONCE)):
        places, cells = zip(*chunk, strict=True)
        width = max(len(builders), *map(len, cells))
        check_table_size(done + len(chunk), width)
        builders += [_Builder(done) for _ in range(width - len(builders))]
        for builder, column in zip_longest(builders, zip_longest(*cells, fillvalue="")):
            builder.add(column or [""] * len(chunk))
        numbers.append(np.array(places, np.int32))
        done += len(chunk)
    return without_blank_rows(Grid([builder.column() for builder in builders], np.concatenate(numbers), unit))


def without_blank_rows(grid: Grid) -> Grid:
    used = np.zeros(len(grid), bool)
    for column in grid.columns:
        used |= is_filled(column)
    return grid if used.all() else grid.take(np.flatnonzero(used))


def without_rules(grid: Grid) -> Grid:
    """Without the rows of dashes around a header and under a table, as in Markdown."""
    ends = {*range(min(len(grid), _RULED_ROWS)), len(grid) - 1} - {-1}
    rules = [index for index in ends if all(_RULE.fullmatch(cell) for cell in grid.row(index).cells)]
    return grid.take(np.setdiff1d(np.arange(len(grid)), rules, assume_unique=True)) if rules else grid


def column_of(name: str, cells: Sequence[str]) -> Column:
    builder = _Builder(0)
    builder.add(cells)
    return replace(builder.column(), name=name)


def is_filled(column: Column) -> Array:
    return np.fromiter(map(bool, column.texts), bool, len(column.texts))[column.codes]


def as_cell(value: object) -> str:
    """A value from a workbook, a DataFrame or a dict."""
    if type(value) is Label:
        return value
    if isinstance(value, float | np.floating):
        text = "" if np.isnan(value) else repr(float(value)).removesuffix(".0")
        return Exact(text) if "." in text else text
    if isinstance(value, int) and value.bit_length() > 10_000:
        return "inf"
    return "" if value is None else plain(str(value))


def check_table_size(rows: int, columns: int) -> None:
    sizes = {
        "rows": (rows, MAX_ROWS),
        "columns": (columns, MAX_COLUMNS),
        "cells": (rows * columns, MAX_TABLE_CELLS),
    }
    for name, (size, limit) in sizes.items():
        if size > limit:
            raise InputError(
                f"the table exceeds the limit of {limit:,} {name}; add up the counts of repeated outcomes"
            )


class _Builder:
    def __init__(self, blank_rows: int) -> None:
        self._codes: dict[str, int] = defaultdict(count().__next__)
        self._parts = [np.zeros(0, np.uint8)]
        self.add([""] * blank_rows)

    def add(self, cells: Sequence[str]) -> None:
        kind = np.min_scalar_type(len(self._codes) + min(len(cells), 2**31))
        codes = np.fromiter(map(self._codes.__getitem__, cells), kind, len(cells))
        self._parts.append(codes.astype(np.min_scalar_type(len(self._codes))))

    def column(self) -> Column:
        """Without the blanks around a cell, and the wrappers that keep its zeros in a spreadsheet."""
        raw, codes = list(self._codes), np.concatenate(self._parts)
        self._codes, self._parts = {}, []
        texts = [
            cell if type(cell) in (Exact, Label) else cell.strip().removeprefix('="').strip("\"' ")
            for cell in raw
        ]
        if texts == raw:
            return Column("", texts, codes)
        merged: dict[str, int] = defaultdict(count().__next__)
        renumbered = np.fromiter(map(merged.__getitem__, texts), codes.dtype, len(texts))
        return Column("", list(merged), renumbered[codes])
