"""Columns of letters, bits or signs, as arrays with one column a qubit."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.messages import RECIPES, quoted
from inregion.readers.records import Column, refuse_faults
from inregion.readers.tables.cells import bits, signs
from inregion.readers.tables.table import Table, as_matrix


def read_letters(
    table: Table, columns: Sequence[Column], read: Callable[[str], str], alphabet: str, kind: str
) -> Array:
    """(R, n) places in the alphabet, from one column for all qubits or one for each party."""
    return np.hstack([_letters(table, column, read, alphabet, kind) for column in columns])


def _letters(table: Table, column: Column, read: Callable[[str], str], alphabet: str, kind: str) -> Array:
    opening = [word for word in (read(column[row]) for row in range(min(len(table), 99))) if word]
    lengths = Counter(map(len, opening)).most_common(1)
    model = next((word for word in opening if len(word) == lengths[0][0]), alphabet[0])

    def parse(cell: str) -> str:
        word = read(cell)
        if not cell:
            raise InputError(f"a {kind} is missing; write it in every row, as in {RECIPES}")
        if not word:
            raise InputError(
                f"{quoted(cell)} is not a {kind}; write one of {' '.join(alphabet)} for each qubit, "
                "define your own labels with alphabet=FILE (--alphabet FILE), or begin the line with # if it "
                "is a remark"
            )
        if len(word) != len(model):
            raise InputError(
                f"mixed dimensions: {quoted(word)} and {quoted(model)} differ in their number of qubits; "
                "give every row one letter for each qubit"
            )
        return word

    words = table.parsed(column, parse, model)
    if 2 * len(opening) < min(len(table), 99):  # then the column is at fault, and not some of its rows
        refuse_faults(table.faults[-1:], table.place)
    return as_matrix(words, alphabet)[column.codes]


def are_signs(columns: Sequence[Column]) -> bool:
    """Whether 1 means +1, and so the outcome 0."""
    texts = [text for column in columns for text in column.texts[:1000]]
    return sum(bool(signs(text)) and not bits(text) for text in texts) > sum(
        "0" in bits(text) for text in texts
    )


def read_outcomes(table: Table, column: Column, qubits: int, signed: bool) -> list[str]:
    """The bits of each different text, as many as it shows."""

    def parse(cell: str) -> str:
        word = signs(cell) if signed else bits(cell)
        if not 1 <= len(word) <= qubits:
            example = "+" * (qubits - 1) + "-" if signed else "1".zfill(qubits)
            raise InputError(
                f"{quoted(cell)} is not an outcome of this basis; write one {'sign' if signed else 'bit'} "
                f"for each qubit, such as {example[-20:]}"
            )
        return word

    return table.parsed(column, parse, "0")


def bit_matrix(words: Sequence[str], column: Column, qubits: int, bit_order: str) -> Array:
    """(R, n), with the zeros that a spreadsheet took off the left put back."""
    matrix = as_matrix([word.zfill(qubits) for word in words], "01")
    return (matrix if bit_order == "left" else matrix[:, ::-1])[column.codes]
