"""A table with named columns, and the parsing of a whole column at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.records import Column

Value = TypeVar("Value")
VALUE = "value"
_SAMPLE = 500


@dataclass(frozen=True)
class Table:
    """Every row is data. A column without a name is called "column 3"."""

    columns: Sequence[Column]
    place: Callable[[int], str]
    header: str = ""  # the place of the header, if there is one
    conventions: tuple[str, ...] = ()
    values: Column | None = None  # the amounts, if they were unfolded from several columns or from a dict
    unfolded: tuple[str, ...] = ()  # the names of those columns
    blocks: Sequence[Column] = ()  # one, if gaps divide the rows; no layout gives it a role
    inputs: tuple[str, ...] = ()  # the names of the columns that hold the inputs of a process
    faults: list[Column] = field(default_factory=list)  # filled as columns are parsed

    def __len__(self) -> int:
        return len(self.columns[0].codes)

    def refusal(self, message: str) -> InputError:
        return InputError(f"{self.header or self.place(0)}: {message}")

    def parsed(self, column: Column, parse: Callable[[str], Value], instead: Value) -> list[Value]:
        """The value of each different text. One that cannot be parsed becomes a fault of its rows."""
        values, faults = [], {}
        for code, text in enumerate(column.texts):
            try:
                values.append(parse(text))
            except InputError as error:
                values.append(instead)
                faults[code] = str(error)
        if faults:
            self.faults.append(replace(column, texts=[faults.get(code, "") for code in range(len(values))]))
        return values

    def blame(self, rows: Array, message: str) -> None:
        if rows.any():
            self.faults.append(Column("", ["", message], rows.astype(np.uint8)))

    def melted(self, spread: Sequence[Column], key: str, keys: Sequence[str], value: str) -> "Table":
        """One row for each cell of the `spread` columns, with the column's entry of `keys` beside it."""
        rows = np.arange(len(self)).repeat(len(spread))
        texts = list(dict.fromkeys(text for column in spread for text in column.texts))
        number = {text: code for code, text in enumerate(texts)}
        codes = [
            np.array([number[text] for text in column.texts], np.int32)[column.codes] for column in spread
        ]
        names = {name: code for code, name in enumerate(dict.fromkeys(keys))}
        columns = [
            replace(column, codes=column.codes[rows]) for column in self.columns if column not in spread
        ]
        columns.append(Column(key, list(names), np.tile(np.array([names[name] for name in keys]), len(self))))
        columns.append(Column(value, texts, np.stack(codes, axis=1).ravel()))
        return replace(
            self,
            columns=columns,
            values=columns[-1],
            unfolded=tuple(column.name for column in spread),
            blocks=[column.take(rows) for column in self.blocks],
            place=lambda row: self.place(row // len(spread)),
        )


def share(column: Column, holds: Callable[[str], object]) -> float:
    """Of the rows whose cell passes the test, judged from a sample."""
    codes = column.codes
    if len(codes) > _SAMPLE:
        codes = codes[np.random.default_rng(0).integers(len(codes), size=_SAMPLE)]
    distinct, rows = np.unique(codes, return_counts=True)
    return float(rows[[bool(holds(column.texts[code])) for code in distinct]].sum() / len(codes))


def as_matrix(words: Sequence[str], alphabet: str) -> Array:
    """Words of one length, as the places of their letters in the alphabet."""
    places = bytes.maketrans(alphabet.encode(), bytes(range(len(alphabet))))
    return np.frombuffer("".join(words).encode().translate(places), np.uint8).reshape(len(words), -1)
