"""Projectors or bases under the labels of the user's alphabet, as in `p01,q12,324` or `X/2,I,01,137`."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from inregion.arrays import Array
from inregion.data.model import projectors
from inregion.errors import InputError
from inregion.limits import check_size
from inregion.readers.messages import ONE_SETTING, listed, quoted
from inregion.readers.operators.alphabet import Alphabet
from inregion.readers.options import Options
from inregion.readers.records import Bases, Column, Products, Records
from inregion.readers.tables.amounts import read_amounts
from inregion.readers.tables.bases import check_amounts, of_each_party
from inregion.readers.tables.cells import bits, signs
from inregion.readers.tables.projectors import own_settings
from inregion.readers.tables.roles import NO_OUTCOMES, Roles
from inregion.readers.tables.strings import are_signs
from inregion.readers.tables.table import Table

OWN_LABELS = "The labels are those of the given alphabet, whose kets were normalised."


def read_own_labels(table: Table, roles: Roles, options: Options) -> Records:
    assert options.alphabet
    if roles["projector"]:
        return _projectors(table, roles, options, options.alphabet)
    return _bases(table, roles, options, options.alphabet)


def _projectors(table: Table, roles: Roles, options: Options, alphabet: Alphabet) -> Records:
    options.refuse_all_but("columns", "alphabet")
    effects, choices = _choices(table, roles["projector"], alphabet, are_bases=False)
    if roles["outcome"]:
        raise table.refusal(
            f"{quoted(roles['outcome'][0].name)} gives outcomes, but the labels name kets; in the alphabet, "
            "give each label the list of its outcomes' kets"
        )
    dims = (alphabet.levels,) * choices.shape[1]
    setting = own_settings(roles, choices, alphabet.levels)
    rates = ONE_SETTING if setting is None else "Each basis is a setting, with its own rate."
    said = (OWN_LABELS, _order(roles["projector"]), rates)
    records = read_amounts(table, roles).records(
        table, roles, Products([effects] * len(dims), choices), *said
    )
    return replace(records, setting=setting, dims=dims, letters=alphabet.level_names)


def _bases(table: Table, roles: Roles, options: Options, alphabet: Alphabet) -> Records:
    bases, columns = of_each_party(table, roles)
    options.refuse_all_but("columns", "alphabet", *["bit_order"] * (len(columns) == 1))
    effects, choices = _choices(table, bases, alphabet, are_bases=True)
    parties, levels = choices.shape[1], alphabet.levels
    if not columns:
        raise table.refusal(NO_OUTCOMES)
    if table.unfolded and columns[0] is table.columns[-2] and len(columns[0].texts) != levels**parties:
        raise table.refusal(
            f"the header lists {len(columns[0].texts)} outcomes, but {parties} label(s) of the alphabet have "
            f"{levels**parties}; give each outcome a column, under its digits"
        )
    if len(columns) not in (1, parties):
        raise table.refusal(f"{len(columns)} columns give outcomes for {parties} parties; give one each")
    each, width = parties // len(columns), _bits_of_a_party(columns, parties // len(columns), levels)
    is_signed = levels == 2 and are_signs(columns)

    if each > 1 and max(len(text) for text in columns[0].texts) < 2:
        raise table.refusal(f"every outcome is a single digit; write one for each of the {parties} parties")

    def parse(cell: str) -> list[int]:
        return _outcome(cell, each, levels, width, is_signed, options.bit_order)

    outcomes = np.hstack(
        [np.array(table.parsed(one, parse, [0] * each), np.uint8)[one.codes] for one in columns]
    )
    said = [OWN_LABELS, _order(bases), "Each basis is a setting, and outcome 0 is the first of its kets."]
    if len(columns) == 1 and parties * max(width, 1) > 1:
        said.append(f"Each outcome is read from the {options.bit_order}.")
    if width > 1:
        said.append(f"Each label stands for {width} qubits, whose outcomes are in binary order.")
    amounts = read_amounts(table, roles)
    check_amounts(table, roles, amounts, choices + 1, outcomes, levels)
    records = amounts.records(table, roles, Bases([list(effects)] * parties, choices, outcomes), *said)
    dims = (2,) * width * parties if width else (levels,) * parties
    return replace(records, dims=dims, letters=alphabet.level_names if width < 2 else ())


def _choices(table: Table, columns: list[Column], alphabet: Alphabet, are_bases: bool) -> tuple[Array, Array]:
    """The effects of the labels of this kind, and the number of each party's label among them (R, n)."""
    labels = [label for label in alphabet.kets if alphabet.names_basis(label) == are_bases]
    kind, other = ("basis", "projector") if are_bases else ("projector", "basis")
    if not labels:
        raise table.refusal(
            f"{quoted(columns[0].name)} is taken for the {kind}, but every label of the alphabet is a "
            f"{other}; a projector is one ket, and a basis is a list of kets"
        )
    numbers = {label: number for number, label in enumerate(labels)}

    def read(column: Column) -> Array:
        sizes = Counter(len(alphabet.split(column[row])) for row in range(min(len(table), 99)))
        parties = max(sizes, key=lambda size: (size > 0, sizes[size])) or 1

        def parse(cell: str) -> list[int]:
            parts = alphabet.split(cell)
            if not parts or not numbers.keys() >= set(parts):
                raise InputError(
                    f"{quoted(cell)} is no {kind} of the alphabet, which has {listed(labels, 6)}; add the "
                    "label to it, or put blanks between the labels of the parties"
                )
            if len(parts) != parties:
                raise InputError(
                    f"mixed dimensions: {quoted(cell)} is not {parties} label(s); give one a party"
                )
            return [numbers[part] for part in parts]

        kind_of_number = np.min_scalar_type(len(labels))
        return np.array(table.parsed(column, parse, [0] * parties), kind_of_number)[column.codes]

    choices = np.hstack([read(column) for column in columns])
    if alphabet.levels > 2:
        check_size(alphabet.levels ** choices.shape[1], 1)
    return projectors([alphabet.kets[label] for label in labels]), choices


def _bits_of_a_party(columns: list[Column], parties: int, levels: int) -> int:
    """Zero if outcomes are the numbers of the kets. `parties` share each column."""
    if levels.bit_count() > 1:
        return 0
    words = [bits(text) for column in columns for text in column.texts]
    are_bits = levels == 2 or (all(words) and max(map(len, words)) > parties)
    return levels.bit_length() - 1 if are_bits else 0


def _outcome(cell: str, parties: int, levels: int, width: int, is_signed: bool, bit_order: str) -> list[int]:
    step, found = 1 if bit_order == "left" else -1, []
    if width:
        if word := signs(cell) if is_signed else bits(cell) and bits(cell).zfill(parties * width):
            found = [int(word[::step][at : at + width], 2) for at in range(0, len(word), width)]
    elif re.fullmatch(r"[\d\s,;|>⟩()\[\]]{1,99}", cell, re.ASCII) and (parts := re.findall(r"\d+", cell)):
        is_joined = len(parts) == 1 < parties
        found = [int(part) for part in (parts[0].zfill(parties) if is_joined else parts)][::step]
    if len(found) != parties or max(found) >= levels or (width and len(word) != parties * width):
        raise InputError(
            f"{quoted(cell)} is not an outcome of this basis; write the number of the ket, from 0 to "
            f"{levels - 1}, for each of {parties} label(s)"
        )
    return found


def _order(columns: list[Column]) -> str:
    if len(columns) == 1:
        return "The leftmost label is the first party, the first tensor factor."
    return f"The parties, from the first tensor factor on, are {listed(one.name for one in columns)}."
