"""The columns of inputs, which a layout leaves among the labels, as the states that went in."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inregion.data.model import projectors
from inregion.errors import InputError
from inregion.readers.messages import listed
from inregion.readers.operators.inputs import named_kets, own_kets, spelled
from inregion.readers.options import INPUT, Options
from inregion.readers.records import Column, Products, Records
from inregion.readers.tables.parties import paired
from inregion.readers.tables.roles import Roles
from inregion.readers.tables.table import Table

_SIGNS = "Among the inputs, + and - are (|0⟩ ± |1⟩)/√2, and +i and -i are (|0⟩ ± i|1⟩)/√2."
_LETTERS = "Among the inputs, H is |0⟩, D is (H + V)/√2 and R is (H {} iV)/√2."


def with_inputs(records: Records, table: Table, roles: Roles, options: Options) -> Records:
    names = [column.name for column in _in_order(table, roles)]
    columns = [column for name in dict.fromkeys(names) for column in records.labels if column.name == name]
    own = own_kets(options.input_alphabet, _cells(columns))
    kets = own.kets if own else named_kets(options.circular)
    found = [spelled(column.texts, own) for column in columns]
    number, choices = {name: at for at, name in enumerate(kets)}, []
    for column, each in zip(columns, found, strict=True):
        if not each.parties:
            raise InputError(f"{records.place(0)}: {each.faults[column.codes[0]]}")
        numbers = [[number[name] for name in word] or [0] * each.parties for word in each.words]
        choices.append(np.array(numbers, np.min_scalar_type(len(kets)))[column.codes])
    chosen, used = np.hstack(choices), set().union(*(each.names for each in found))

    said = [
        f"The inputs are in {listed(names)}"
        + ", with the first party on the left" * (chosen.shape[1] > 1)
        + "."
    ]
    if own:
        said.append("They are kets of the given alphabet, which were normalised.")
    else:
        said += [_SIGNS] * bool(used & {"+", "-", "+i", "-i"})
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


def has_circular_inputs(roles: Roles, options: Options) -> bool:
    if own_kets(options.input_alphabet, _cells(roles[INPUT])):
        return False
    return any(spelled(column.texts).names & {"R", "L"} for column in roles[INPUT])


def _in_order(table: Table, roles: Roles) -> list[Column]:
    """With a column a party on both sides, in_A goes with out_A."""
    inputs, outputs = roles[INPUT], roles["projector"] or roles["qwp"] or roles["basis"]
    if len(outputs) < len(inputs):
        outputs = roles["outcome"]
    if len(inputs) != len(outputs) or INPUT in roles.named:
        return inputs
    return [column for _, column in paired(table, outputs, inputs)]


def _cells(columns: Sequence[Column]) -> list[str]:
    return [text for column in columns for text in column.texts]
