"""Where the table of a process has its inputs: in columns, along the header, or as the keys of its parts."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from inregion.errors import InputError
from inregion.readers.columns.names import (
    edges_of,
    find_columns,
    is_unnamed,
    names_inputs,
    sounds_like,
    words,
)
from inregion.readers.messages import NO_INPUTS, quoted
from inregion.readers.operators.inputs import is_input, spelled
from inregion.readers.options import INPUT, ROLES, Options
from inregion.readers.records import Column
from inregion.readers.tables.cells import is_figure, letters, pauli, projector
from inregion.readers.tables.grid import check_table_size, column_of
from inregion.readers.tables.table import VALUE, Table, share

_FEWEST_STATES = 3  # of one qubit: a column with only two may hold outcomes
_SAMPLE = 1000


def with_inputs_found(table: Table, options: Options) -> Table:
    """The table with the names of its columns of inputs, and with its outputs in letters."""
    named = [*options.by, *options.pool, *options.ignored]
    named += [name for names in options.columns.values() for name in names]
    free = [column for column in table.columns if column.name not in named]
    if INPUT in options.columns:
        found = find_columns(table.columns, options.columns[INPUT], "columns")
    elif found := [column for column in free if _is_named_so(column, options)]:
        found = [column for column in found if _can_be_read(column, options)] or found  # without an index
    elif (unfolded := _with_header_unfolded(table, free, options)) is not None:
        table, found = unfolded, [unfolded.columns[-2]]
    else:
        found = _unmistakable(table, free, options)
    table = replace(table, inputs=tuple(column.name for column in found))
    return table if options.alphabet else _with_outputs_in_letters(table, options)


def refuse_input_plates(table: Table) -> None:
    """Such as QWP_in beside QWP_out, which would pass for two parties."""
    names = [column.name.replace("_", " ") for column in table.columns if sounds_like(column.name, "qwp")]
    prepare = [names_inputs(re.sub(r"(?i)\bin (?:deg|rad|°)|/", " ", name)) for name in names]
    if any(prepare) and not all(prepare):
        raise table.refusal(
            "some wave plates prepare the inputs of a process, and their angles do not say which states "
            "those are; write each in a column 'input', as H, V, D or R, and give process=True (--process)"
        )


def are_inputs(tables: Mapping[str, Table], options: Options) -> bool:
    """Whether the keys, or the names of the sheets, are all that can tell the inputs of a process."""
    names = (column.name for table in tables.values() for column in table.columns)
    has_columns = INPUT in options.columns or any(map(names_inputs, names))
    return options.process and len(tables) > 1 and not has_columns


def stacked(tables: Mapping[str, Table]) -> Table:
    """One table from those of each input. They must have the same columns."""
    keys, sizes, first = list(tables), list(map(len, tables.values())), next(iter(tables.values()))
    parts = [{column.name: column for column in table.columns} for table in tables.values()]
    for key, part in zip(keys, parts, strict=True):
        if part.keys() != parts[0].keys() or len(part) < len(tables[key].columns):
            raise InputError(
                f"the counts of the inputs {quoted(keys[0])} and {quoted(key)} have different columns; give "
                "all inputs the same, each with a name of its own"
            )
    check_table_size(sum(sizes), len(first.columns) + 1)
    owner, starts = np.arange(len(sizes)).repeat(sizes), np.cumsum([0, *sizes])
    columns = {name: _joined([part[name] for part in parts]) for name in parts[0]}

    def place(row: int) -> str:
        key = keys[owner[row]]
        return f"input {quoted(key)}: {tables[key].place(int(row - starts[owner[row]]))}"

    return replace(
        first,
        columns=[Column(INPUT, keys, owner), *columns.values()],
        place=place,
        conventions=tuple(dict.fromkeys(said for table in tables.values() for said in table.conventions)),
        values=first.values and columns[first.values.name],
        blocks=(),
    )


def _joined(columns: Sequence[Column]) -> Column:
    texts = column_of(columns[0].name, [text for column in columns for text in column.texts])
    starts = np.cumsum([0, *(len(column.texts) for column in columns)])
    return texts.take(np.concatenate([at + one.codes for at, one in zip(starts, columns, strict=False)]))


def _is_named_so(column: Column, options: Options) -> bool:
    """A looser name, such as control_in, must be borne out by the cells."""
    return sounds_like(edges_of(column.name)[0], "input") or (
        names_inputs(column.name) and _are_states(column.texts, options)
    )


def _can_be_read(column: Column, options: Options) -> bool:
    alphabet, cells = options.input_alphabet, [cell for cell in column.texts[:_SAMPLE] if cell]
    is_own = alphabet is not None and any(map(alphabet.split, cells))
    return is_own or 2 * sum(map(bool, spelled(cells).words)) > len(cells)


def _are_states(cells: Sequence[str], options: Options) -> bool:
    """Mostly, so that a slip is reported with its line; and more different ones than outcomes are."""
    cells, alphabet = [cell for cell in cells[:_SAMPLE] if cell], options.input_alphabet
    if alphabet and len(cells) >= _FEWEST_STATES and all(map(alphabet.split, cells)):
        return not any(alphabet.names_basis(alphabet.split(cell)[0]) for cell in cells)
    found = spelled(cells)
    return len(found.names) >= _FEWEST_STATES and 4 * sum(map(bool, found.faults)) < len(cells)


def _headed_by_states(columns: Sequence[Column], options: Options) -> list[Column]:
    if any(sounds_like(column.name, "count", "rate") and share(column, is_figure) for column in columns):
        return []
    is_own = options.input_alphabet.split if options.input_alphabet else is_input
    spread = [one for one in columns if (is_input(one.name) or is_own(one.name)) and share(one, is_figure)]
    return spread if _are_states([column.name for column in spread], options) else []


def _with_header_unfolded(table: Table, free: list[Column], options: Options) -> Table | None:
    """A column for each input. Letters on both edges are those of two qubits, unless the corner says more."""
    spread = _headed_by_states(free, options)
    names, rest = (
        [one.name for one in spread],
        [edges_of(one.name) for one in table.columns if one not in spread],
    )
    is_said = any(names_inputs(edges[-1]) or words(edges[0]) in ("out", "output") for edges in rest)
    has_outputs = any(sounds_like(edges[0], *ROLES) for edges in rest)
    is_no_state = any(sounds_like(edges[0], "outcome") for edges in rest) or not all(map(letters, names))
    if spread and (is_said or (has_outputs and is_no_state)):
        return table.melted(spread, INPUT, names, VALUE)
    return None


def _unmistakable(table: Table, free: list[Column], options: Options) -> list[Column]:
    """States beside columns that clearly say what was measured. A second party would look the same."""
    refuse_input_plates(table)
    states = [one for one in free if not sounds_like(one.name, *ROLES) and _are_states(one.texts, options)]
    others = [column for column in table.columns if column not in states]
    has_bases = any(share(one, pauli) > 0.5 or sounds_like(one.name, "qwp") for one in others)
    has_outputs = any(sounds_like(one.name, "projector") and share(one, projector) > 0.5 for one in others)
    is_matrix = sum(bool(projector(column.name)) for column in others) >= _FEWEST_STATES

    def is_clear(column: Column) -> bool:
        if is_unnamed(column) or column.name == "heading":
            return has_bases or (is_matrix and not all(map(letters, column.texts)))
        return (has_bases or has_outputs) and sounds_like(column.name, "state")

    if states and all(map(is_clear, states)):
        return states
    if len(states) == 1 and (has_bases or has_outputs or is_matrix):
        offer = options.offer(columns=f"{INPUT}={states[0].name}")
        raise table.refusal(
            f"no column is named 'input'. If {quoted(states[0].name)} lists them, give {offer}"
        )
    raise table.refusal(
        f"{NO_INPUTS}; give them in a column 'input' or as the outermost keys, or name their column with "
        "columns='input=NAME' (--columns)"
    )


def _with_outputs_in_letters(table: Table, options: Options) -> Table:
    """Projectors may be spelled like the inputs, as 0, + and +i are."""
    others = [column for column in table.columns if column.name not in table.inputs]
    spread = _headed_by_states(others, options)
    has_bases = any(sounds_like(column.name, "basis") for column in others)
    if not (has_bases or all(letters(column.name) for column in spread)):
        table = table.melted(spread, "output", [column.name for column in spread], VALUE)
    meant = {"0": "H", "1": "V", "+": "D", "-": "A"}
    meant |= {"+i": "R", "-i": "L"} if options.circular == "plus" else {"+i": "L", "-i": "R"}

    def in_letters(column: Column) -> Column:
        is_output = sounds_like(edges_of(column.name)[0], "projector", "any output")
        is_output = is_output or column.name in options.columns.get("projector", ())
        if not is_output or all(map(letters, column.texts)) or not _are_states(column.texts, options):
            return column
        texts = ["".join(meant.get(name, name) for name in word) for word in spelled(column.texts).words]
        return replace(column, texts=texts) if all(texts) and len(set(texts)) == len(texts) else column

    return replace(
        table, columns=[one if one.name in table.inputs else in_letters(one) for one in table.columns]
    )
