"""Which columns belong to the parties, one each, and how the columns of two roles pair up."""

import re
from collections.abc import Sequence

from inregion.errors import InputError
from inregion.readers.columns.names import is_input_among, is_unnamed, sounds_like, words
from inregion.readers.columns.numbering import numbered
from inregion.readers.messages import listed
from inregion.readers.options import Options
from inregion.readers.records import Column
from inregion.readers.tables.cells import letters
from inregion.readers.tables.table import Table


def parties_among(table: Table, columns: list[Column], role: str, options: Options) -> list[Column]:
    """Of several columns of letters, those that say what was measured. Others name an input or a sample."""
    names = [column.name for column in columns]
    columns = [column for column in columns if not is_input_among(column.name, names)] or columns
    if len(marked := _marked(columns)) > 1:
        # A further column is a party too if the marked ones are measured with several of its letters.
        more = [column for column in _plausible(columns) if _length(column) == _length(marked[0])]
        more = [column for column in more if _combinations([*marked, column]) > _combinations(marked)]
        return [column for column in columns if column in marked + more]
    columns = [column for column in columns if column.varies or is_unnamed(column)] or columns
    for kind in (role, "basis"):
        if len(named := [column for column in columns if sounds_like(column.name, kind)]) == 1:
            return named
    columns = _plausible(columns) or columns
    longest = max(map(_length, columns))
    columns = [column for column in columns if _length(column) == longest]
    is_crossed = _combinations(columns) > max(len(column.texts) for column in columns)
    if len(columns) > 1 and not (longest == 1 and is_crossed):
        raise _unclear(table, columns, role, options)
    return columns


def paired(table: Table, first: Sequence[Column], second: Sequence[Column]) -> list[tuple[Column, Column]]:
    """By the marks in their names, as in basis_A and outcome_A or Alice and a; or else in order."""
    if len(first) != len(second):
        raise table.refusal(
            f"the columns {_names(first)} and {_names(second)} do not pair up; give one of each for every "
            "party, or name them with columns (--columns)"
        )
    for length in (None, 1):
        ours, theirs = ([mark[:length] for mark in _marks(columns)] for columns in (first, second))
        if len(set(ours)) == len(ours) and set(ours) == set(theirs):
            return [(column, second[theirs.index(mark)]) for column, mark in zip(first, ours, strict=True)]
    return list(zip(first, second, strict=True))


def order_of(columns: Sequence[Column]) -> str:
    if len(columns) == 1:
        return "The leftmost letter is the first qubit, the first tensor factor."
    return f"The qubits, from the first tensor factor on, are those of {_names(columns)}."


def _marked(columns: list[Column]) -> list[Column]:
    """Those that are named as a party, like Alice, or that share their name but for a mark, like pol1."""
    named = [column for column in columns if not is_unnamed(column)]
    stems = [[word for word in words(one.name).split() if not sounds_like(word, "party")] for one in named]
    marked = [
        column
        for column, stem in zip(named, stems, strict=True)
        if stems.count(stem) > 1 or sounds_like(column.name, "party")
    ]
    return marked if len(set(map(_length, marked))) == 1 else []


def _plausible(columns: list[Column]) -> list[Column]:
    return [
        column
        for column in columns
        if is_unnamed(column) or (column.varies and not sounds_like(column.name, "state", "sample"))
    ]


def _length(column: Column) -> int:
    return next((len(word) for word in map(letters, column.texts) if word), 0)


def _combinations(columns: list[Column]) -> int:
    return len(numbered(*(column.codes for column in columns))[1])


def _marks(columns: Sequence[Column]) -> list[str]:
    """What is left of each name without the beginning and the end that all share."""
    names = ["" if is_unnamed(column) else re.sub(r"[\W_]", "", column.name.lower()) for column in columns]
    while all(names) and len({name[0] for name in names}) == 1:
        names = [name[1:] for name in names]
    while all(names) and len({name[-1] for name in names}) == 1:
        names = [name[:-1] for name in names]
    return names


def _unclear(table: Table, columns: list[Column], role: str, options: Options) -> InputError:
    both = "+".join(column.name for column in columns)
    return table.refusal(
        f"the columns {_names(columns)} hold letters; name the one that was measured, or those of all "
        f"parties with {options.offer(columns=f'{role}={both}')}"
    )


def _names(columns: Sequence[Column]) -> str:
    return listed(column.name for column in columns)
