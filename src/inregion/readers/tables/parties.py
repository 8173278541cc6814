"""Which columns belong to the parties, one each, and how the columns of two roles pair up."""

import re
from collections.abc import Sequence
from os.path import commonprefix

from inregion.readers.messages import listed
from inregion.readers.names import sounds_like, words
from inregion.readers.options import spelled
from inregion.readers.records import Column
from inregion.readers.tables.cells import letters
from inregion.readers.tables.table import Table


def parties_among(table: Table, columns: list[Column], role: str) -> list[Column]:
    """Of several columns of letters, those that say what was measured. Others name an input or a sample."""
    columns = [column for column in columns if not sounds_like(column.name, "input")] or columns
    stems = [_stem(column.name) for column in columns]
    marked = [
        column
        for column, stem in zip(columns, stems, strict=True)
        if table.header and (stems.count(stem) > 1 or sounds_like(column.name, "party"))
    ]
    if len(marked) > 1 and len({len(letters(column[0])) for column in marked}) == 1:
        others = [column for column in columns if column not in marked]
        return [column for column in columns if column in marked or column in _likely(others, marked)]
    if len(named := [column for column in columns if sounds_like(column.name, role)]) == 1:
        return named
    if table.header:
        columns = _likely(columns, []) or columns
    longest = max(len(letters(column[0])) for column in columns)
    if longest <= 1:
        return columns
    columns = [column for column in columns if len(letters(column[0])) == longest]
    if len(columns) > 1:
        raise table.refusal(
            f"the columns {listed(column.name for column in columns)} all hold letters; name the one that was "
            f"measured with {spelled('columns', f'{role}={columns[-1].name}')}, or join the parties' with +"
        )
    return columns


def paired(table: Table, first: Sequence[Column], second: Sequence[Column]) -> list[tuple[Column, Column]]:
    """By the marks in their names, as in basis_A and outcome_A, or else in order."""
    if len(first) != len(second):
        raise table.refusal(
            f"the columns {listed(column.name for column in first)} and {listed(column.name for column in second)} "
            "do not pair up; give one of each for every party, or name them with columns (--columns)"
        )
    ours, theirs = _marks(first), _marks(second)
    if len(set(ours)) == len(ours) and set(ours) == set(theirs):
        return [(column, second[theirs.index(mark)]) for column, mark in zip(first, ours, strict=True)]
    initials = [mark[:1] for mark in theirs]
    if len(set(initials)) == len(initials) and sorted(mark[:1] for mark in ours) == sorted(initials):
        return [(column, second[initials.index(mark[:1])]) for column, mark in zip(first, ours, strict=True)]
    return list(zip(first, second, strict=True))


def order_of(columns: Sequence[Column]) -> str:
    if len(columns) == 1:
        return "The leftmost letter is the first qubit, the first tensor factor."
    return f"The qubits, from the first tensor factor on, are those of {listed(column.name for column in columns)}."


def _likely(columns: list[Column], beside: list[Column]) -> list[Column]:
    return [
        column
        for column in columns
        if column.varies
        and not sounds_like(column.name, "state")
        and all(len(letters(column[0])) == len(letters(other[0])) for other in beside)
    ]


def _stem(name: str) -> str:
    return " ".join(word for word in words(name).split() if not sounds_like(word, "party"))


def _marks(columns: Sequence[Column]) -> list[str]:
    """What is left of each name without the beginning and the end that all share. Unnamed columns have none."""
    if all(re.fullmatch(r"column \d+", column.name) for column in columns):
        return [""] * len(columns)
    names = [re.sub(r"[\W_]", "", column.name.lower()) for column in columns]
    start = len(commonprefix(names))
    end = len(commonprefix([name[start:][::-1] for name in names]))
    return [name[start : len(name) - end] for name in names]
