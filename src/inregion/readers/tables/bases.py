"""Pauli bases and their outcomes, as in `XZ,01,137`: counts or shots, joined or a column a party."""

from dataclasses import replace

import numpy as np

from inregion.arrays import Array
from inregion.limits import MAX_QUBITS
from inregion.readers.columns.numbering import numbered, occurrences
from inregion.readers.counting.rows import take
from inregion.readers.operators.qubits import PAULI_ANALYSERS
from inregion.readers.options import INPUT, Options
from inregion.readers.records import Bases, Column, Records
from inregion.readers.tables.amounts import Amounts, read_amounts
from inregion.readers.tables.cells import pauli
from inregion.readers.tables.parities import PULSES, read_parities
from inregion.readers.tables.parties import order_of, paired
from inregion.readers.tables.roles import Roles
from inregion.readers.tables.strings import are_signs, bit_matrix, read_letters, read_outcomes
from inregion.readers.tables.table import Table

ALPHABET = "IXYZ"
ANALYSERS = [np.eye(2)[None], *(PAULI_ANALYSERS[letter] for letter in ALPHABET[1:])]
EIGENSTATES = "Each basis is a setting; outcome 0 is the +1 eigenstate, which for Y is (|0⟩ + i|1⟩)/√2."
BIT_ORDER = "The leftmost letter, with the {}most bit, is the first qubit, the first tensor factor."


def read_bases(table: Table, roles: Roles, options: Options) -> Records:
    bases, outcomes = of_each_party(table, roles)
    choices = read_letters(table, bases, pauli, ALPHABET, "basis")
    qubits, signed = choices.shape[1], are_signs(outcomes)
    if len(outcomes) > 1:
        options.refuse_all_but("columns")
        bits, order = (
            _of_parties(table, outcomes, choices, signed),
            order_of(bases if len(bases) > 1 else outcomes),
        )
    else:
        words = read_outcomes(table, outcomes[0], qubits, signed)
        if max(map(len, words)) == 1 and _are_parities(table, choices, signed):
            return read_parities(
                table, roles, options, choices, bit_matrix(words, outcomes[0], 1, "left")[:, 0]
            )
        options.refuse_all_but("columns", "bit_order")
        bits = _joined(table, outcomes[0], words, choices, signed, options.bit_order)
        order = BIT_ORDER.format(options.bit_order)
        order += f" {order_of(bases)}" * (len(bases) > 1)
    said = [EIGENSTATES, order]
    if not choices.all():
        if ALPHABET.index("Z") not in choices:
            raise table.refusal(PULSES)
        said.append("I is the identity: the outcome of that qubit was summed over.")
        bits = bits * (choices > 0)
    amounts = read_amounts(table, roles)
    check_amounts(table, roles, amounts, choices, bits, 2)
    records = amounts.records(table, roles, Bases([ANALYSERS] * qubits, choices, bits), *said)
    return (
        records
        if choices.all() or (records.counts == 1).all()
        else _summed_over(records, choices, bits, outcomes)
    )


def of_each_party(table: Table, roles: Roles) -> tuple[list[Column], list[Column]]:
    """The columns of bases and those of outcomes, both in the order of the parties."""
    if len(roles["basis"]) < 2 or len(roles["outcome"]) < 2:
        return roles["basis"], roles["outcome"]
    pairs = paired(table, roles["basis"], roles["outcome"])
    if "basis" not in roles.named:
        pairs.sort(key=lambda pair: min(map(table.columns.index, pair)))
    roles["basis"], roles["outcome"] = zip(*pairs, strict=True)
    return roles["basis"], roles["outcome"]


def check_amounts(
    table: Table, roles: Roles, amounts: Amounts, choices: Array, outcomes: Array, levels: int
) -> None:
    """A party has `levels` outcomes, unless its choice is 0, the identity."""
    basis = numbered(choices, *(column.codes for column in roles[INPUT]))[0]
    if roles["probability"] and not roles.options.lossy:
        _blame_partial_probabilities(table, basis, amounts.counts / amounts.exposure)
    elif not (roles["count"] or roles["rate"] or roles["probability"]):
        _refuse_lost_counts(table, basis, choices, outcomes, levels)


def _summed_over(records: Records, choices: Array, bits: Array, outcomes: list[Column]) -> Records:
    """Rows that differ only in the bit of an I are parts of one outcome, and no repeats of it."""
    columns = [*records.labels, *records.weights, *records.faults]
    keys = [
        choices,
        *(one.codes for one in columns if one not in records.labels or len(one.texts) < len(bits)),
    ]
    listing = occurrences(numbered(*keys, *(column.codes for column in outcomes))[0])
    groups, first = numbered(*keys, bits, listing)
    background = None if records.background is None else np.bincount(groups, records.background)
    return replace(take(records, first), counts=np.bincount(groups, records.counts), background=background)


def _of_parties(table: Table, columns: list[Column], choices: Array, signed: bool) -> Array:
    if len(columns) != choices.shape[1]:
        raise table.refusal(
            f"{len(columns)} columns give outcomes for {choices.shape[1]} qubits; give one each"
        )
    bits = np.empty_like(choices)
    for qubit, column in enumerate(columns):
        # A qubit that was not measured may have any placeholder.
        measured = choices[:, qubit] > 0
        if not measured.all():
            codes = np.where(measured, column.codes.astype(np.int64), len(column.texts))
            column = replace(column, texts=[*column.texts, "1"], codes=codes).take(np.arange(len(table)))
        bits[:, qubit] = bit_matrix(read_outcomes(table, column, 1, signed), column, 1, "left")[:, 0]
    return bits


def _are_parities(table: Table, choices: Array, signed: bool) -> bool:
    """Every outcome is a single bit or sign."""
    if choices.shape[1] == 1:
        return False
    if not signed and choices.all():
        raise table.refusal(
            "every outcome is a single bit, which may be a parity or may have lost its leading zeros; "
            f"write all {choices.shape[1]} bits, or write parities as +1 and -1"
        )
    return True


def _joined(
    table: Table, column: Column, words: list[str], choices: Array, signed: bool, bit_order: str
) -> Array:
    qubits = choices.shape[1]
    bits = bit_matrix(words, column, qubits, bit_order)
    shown, acted_on = np.array([len(word) for word in words])[column.codes], np.count_nonzero(choices, axis=1)
    if (shown <= np.maximum(acted_on, 1)).all() and not choices.all():  # no bit is given for an I
        table.blame(
            (shown != acted_on) & (acted_on > 0),
            "it is unclear which qubits these bits belong to; write one bit for each letter, with its "
            "leading zeros",
        )
        given = np.arange(qubits) >= (qubits - acted_on)[:, None]
        spread = np.zeros_like(bits)
        spread[choices > 0] = bits[given if bit_order == "left" else given[:, ::-1]]
        return spread
    if signed:
        table.blame(
            shown < qubits,
            "a sign is missing; write one for each qubit, or one for the whole string in every row",
        )
    return bits


def _refuse_lost_counts(table: Table, basis: Array, choices: Array, bits: Array, levels: int) -> None:
    """A table that lost its counts must not pass for single shots."""
    if choices.shape[1] > MAX_QUBITS or len(numbered(basis, bits)[1]) < len(table):
        return
    bases = choices[numbered(basis)[1]]
    if len(table) == (levels ** np.count_nonzero(bases, axis=1)).sum() or len(table) == len(bases) < 100:
        raise table.refusal(
            "no column holds counts, and the rows do not repeat as single shots would; give rows such as "
            "'XZ,01,137', or expectation values with a column 'shots'"
        )


def _blame_partial_probabilities(table: Table, basis: Array, probabilities: Array) -> None:
    totals = np.bincount(basis, probabilities)
    table.blame(
        ((np.abs(totals / totals.round().clip(min=1) - 1) > 0.05) & (totals > 0))[basis],
        "the probabilities of this basis do not add up to 1; list all its outcomes, or give counts",
    )
