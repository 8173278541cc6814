"""The inputs of a process, which stand beside any layout of a state: in columns, or as keys or a header."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from inregion.data.model import projectors
from inregion.errors import InputError
from inregion.readers.columns.names import find_columns, is_unnamed, sounds_like, words
from inregion.readers.messages import NO_INPUTS, listed, quoted
from inregion.readers.operators.inputs import Spelled, is_input, named_kets, own_kets, spelled
from inregion.readers.options import INPUT, ROLES, Options
from inregion.readers.records import Column, Products, Records
from inregion.readers.tables.cells import is_figure, letters, pauli, projector
from inregion.readers.tables.grid import check_table_size, column_of
from inregion.readers.tables.table import VALUE, Table, share

_MEANING = "The inputs +, -, +i and -i are (|0⟩ + |1⟩)/√2, (|0⟩ − |1⟩)/√2 and (|0⟩ ± i|1⟩)/√2."
_LETTERS = "Among the inputs, H is |0⟩, D is (H + V)/√2 and R is (H {} iV)/√2."
_FEWEST_STATES = 3  # of one qubit: a column with only two may hold outcomes


def with_inputs_found(table: Table, options: Options) -> Table:
    """The table with the names of its inputs, which have a column even if the file has them in its header."""
    reserved = [
        column
        for names in (options.by, options.pool, options.ignored, *options.columns.values())
        for column in table.columns
        if column.name in names
    ]
    free = [column for column in table.columns if column not in reserved]
    if INPUT in options.columns:
        found = find_columns(table.columns, options.columns[INPUT], "columns")
    elif not (found := [column for column in free if _is_named_so(column, options)]):
        if (unfolded := _unfolded(table, free, options)) is not None:
            table, found = unfolded, [unfolded.columns[-2]]
        else:
            found = _unmistakable(table, free, options)
    columns = [
        one if one in found or options.alphabet else _as_letters(one, options) for one in table.columns
    ]
    return replace(table, columns=columns, inputs=tuple(column.name for column in found))


def names_inputs(name: str) -> bool:
    """Of a column, or of the rows of a matrix, as the corner in\\out does."""
    return sounds_like(re.split(r"[\\/]", name)[0], "input", "any input")


def are_inputs(tables: Mapping[str, Table], options: Options) -> bool:
    """Whether the keys, or the names of the sheets, are all that can tell the inputs of a process."""
    columns = (column for table in tables.values() for column in table.columns)
    return (
        options.process
        and len(tables) > 1
        and INPUT not in options.columns
        and not any(names_inputs(column.name) for column in columns)
    )


def stacked(tables: Mapping[str, Table]) -> Table:
    """One table from those of each input. They must have the same columns."""
    (first_key, first), *_ = tables.items()
    names, sizes = [column.name for column in first.columns], list(map(len, tables.values()))
    for key, table in tables.items():
        if sorted(column.name for column in table.columns) != sorted(names) or len(set(names)) < len(names):
            raise InputError(
                f"the counts of the inputs {quoted(first_key)} and {quoted(key)} have different columns; "
                "give all inputs the same"
            )
    check_table_size(sum(sizes), len(names) + 1)
    owner, starts, keys = np.arange(len(sizes)).repeat(sizes), np.cumsum([0, *sizes]), list(tables)
    parts = [{column.name: column for column in table.columns} for table in tables.values()]
    columns = {name: _joined([part[name] for part in parts]) for name in names}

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


def with_inputs(records: Records, names: Sequence[str], options: Options) -> Records:
    """The layouts leave the columns of inputs among the labels. `names` are in the order of the parties."""
    columns = sorted(
        (one for one in records.labels if one.name in names), key=lambda one: names.index(one.name)
    )
    own = own_kets(options.input_alphabet, [text for column in columns for text in column.texts])
    kets = own.kets if own else named_kets(options.circular)
    found = [spelled(column.texts, own) for column in columns]
    number, choices = {name: at for at, name in enumerate(kets)}, []
    for column, each in zip(columns, found, strict=True):
        if not each.parties:
            raise InputError(f"{records.place(0)}: {each.faults[column.codes[0]]}")
        numbers = [[number[name] for name in word] or [0] * each.parties for word in each.words]
        choices.append(np.array(numbers, np.min_scalar_type(len(kets)))[column.codes])
    chosen, used = np.hstack(choices), set().union(*(each.names for each in found))
    said = [f"The inputs are in {listed(names)}, and the leftmost goes with the first tensor factor."]
    if own:
        said.append("They are kets of the given alphabet, which were normalised.")
    else:
        said += [_MEANING] * bool(used & {"+", "-", "+i", "-i"})
        said += [_LETTERS.format("+" if options.circular == "plus" else "−")] * any(map(str.isalpha, used))
    if any(each.is_padded for each in found):
        said.append("Inputs that had lost their leading zeros, as in a spreadsheet, got them back.")
    faults = [replace(column, texts=each.faults) for column, each in zip(columns, found, strict=True)]
    return replace(
        records,
        inputs=Products([projectors(list(kets.values()))] * chosen.shape[1], chosen),
        labels=[column for column in records.labels if column not in columns],
        faults=[*faults, *records.faults],
        conventions=(*records.conventions, *said),
        letters=records.letters or (own.level_names if own else ("H", "V") * ("H" in used)),
    )


def has_circular_inputs(table: Table, options: Options) -> bool:
    cells = [column.texts for column in table.columns if column.name in table.inputs]
    return any(
        not own_kets(options.input_alphabet, texts) and spelled(texts).names & {"R", "L"} for texts in cells
    )


def _is_named_so(column: Column, options: Options) -> bool:
    """A looser name, such as control_in, must be borne out by the cells."""
    if sounds_like(re.split(r"[\\/]", column.name)[0], "input"):
        return True
    return (
        names_inputs(column.name)
        and not sounds_like(column.name, "time", "shots", "qwp", "hwp")
        and _holds_inputs(column.texts, options)
    )


def _holds_inputs(cells: Sequence[str], options: Options) -> bool:
    cells, alphabet = [cell for cell in cells[:1000] if cell], options.input_alphabet
    if alphabet and len(cells) >= _FEWEST_STATES and all(map(alphabet.split, cells)):
        return not any(alphabet.names_basis(alphabet.split(cell)[0]) for cell in cells)
    return bool(cells) and all(map(is_input, cells)) and _is_varied(spelled(cells))


def _is_varied(found: Spelled) -> bool:
    return len(found.names) >= _FEWEST_STATES


def _unfolded(table: Table, free: list[Column], options: Options) -> Table | None:
    """A column for each input. Letters on both edges are those of two qubits, unless the corner says more."""
    numeric = [column for column in free if share(column, is_figure) > 0.5]
    is_own = options.input_alphabet.split if options.input_alphabet else is_input
    spread = [column for column in numeric if is_input(column.name) or is_own(column.name)]
    names = [column.name for column in spread]
    rest = [re.split(r"[\\/]", column.name) for column in table.columns if column not in spread]
    is_said = any(names_inputs(parts[-1]) or words(parts[0]) in ("out", "output") for parts in rest)
    is_plain = any(sounds_like(parts[0], "outcome") for parts in rest) or not all(map(letters, names))
    if not (rest and (is_said or is_plain) and _holds_inputs(names, options)):
        return None
    if not is_said and not any(sounds_like(parts[0], *ROLES) for parts in rest):
        return None
    return table.melted(spread, INPUT, names, VALUE)


def _unmistakable(table: Table, free: list[Column], options: Options) -> list[Column]:
    """States beside a column that is clearly what was measured. A second party would look the same."""
    holding = [
        column
        for column in free
        if not sounds_like(column.name, *ROLES, "observed") and _holds_inputs(column.texts, options)
    ]
    others = [column for column in table.columns if column not in holding]
    has_bases = any(share(one, pauli) > 0.5 or sounds_like(one.name, "qwp") for one in others)
    has_outputs = any(sounds_like(one.name, "projector") and share(one, projector) > 0.5 for one in others)
    if holding and all(
        (has_bases and (is_unnamed(column) or column.name == "heading"))
        or ((has_bases or has_outputs) and sounds_like(column.name, "state"))
        for column in holding
    ):
        return holding
    if any(sounds_like(one.name, "qwp") and is_of_input(one.name) for one in table.columns):
        raise table.refusal(INPUT_PLATES)
    if len(holding) == 1 and (has_bases or has_outputs or any(letters(one.name) for one in others)):
        offer = options.offer(columns=f"{INPUT}={holding[0].name}")
        raise table.refusal(
            f"no column is named 'input'. If {quoted(holding[0].name)} lists them, give {offer}"
        )
    raise table.refusal(
        f"{NO_INPUTS}; name the column of inputs 'input', or give it with columns='input=NAME' (--columns)"
    )


INPUT_PLATES = (
    "some wave plates prepare the inputs of a process, and their angles do not say which states those are; "
    "write each input in a column 'input', as H, V, D or R, and give process=True (--process)"
)


def is_of_input(name: str) -> bool:
    """As QWP_in is, and unlike 'QWP in deg'."""
    return names_inputs(re.sub(r"(?i)\bin[ _](?:deg|rad|°)", "", name.replace("_", " ")))


def _as_letters(column: Column, options: Options) -> Column:
    """Outputs that are spelled like the inputs, as 0, + and +i are, become the letters of projectors."""
    corner = re.split(r"[\\/]", column.name)[0]
    is_output = sounds_like(corner, "projector", "any output")
    if not is_output or all(map(letters, column.texts)) or not _holds_inputs(column.texts, options):
        return column
    found = spelled(column.texts)
    meant = dict(
        zip(
            ("0", "1", "+", "-", "+i", "-i"),
            "HVDA" + "RL"[:: 1 if options.circular == "plus" else -1],
            strict=True,
        )
    )
    texts = ["".join(meant.get(name, name) for name in word) for word in found.words]
    return replace(column, texts=texts) if all(texts) and len(set(texts)) == len(texts) else column


def _joined(columns: Sequence[Column]) -> Column:
    texts = column_of(columns[0].name, [text for column in columns for text in column.texts])
    starts = np.cumsum([0, *(len(column.texts) for column in columns)])
    return texts.take(
        np.concatenate([start + one.codes for start, one in zip(starts, columns, strict=False)])
    )
