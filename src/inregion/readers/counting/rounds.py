"""Repeated rounds of one measurement. Each has a rate of its own, and their scatter tests the fit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from inregion.arrays import Array
from inregion.data.noise import Rounds
from inregion.readers.columns.names import BLOCKS
from inregion.readers.columns.numbering import numbered, occurrences
from inregion.readers.counting.agreement import rates_agree, table_scatter
from inregion.readers.counting.outcomes import Outcomes
from inregion.readers.counting.repeats import are_anchored, are_balanced
from inregion.readers.counting.rows import Rows
from inregion.readers.records import Column, Records

ROUNDS = "Each of the {:,} rounds has a rate of its own, and their scatter enters the test of fit."
_AT_ONE_RATE = "The {:,} rounds were added up, and their scatter within each basis enters the test of fit."
_CLEAR = 20  # standard deviations by which a round must exceed its background to give its own rate


def round_labels(rows: Rows, grouping: Sequence[Column]) -> list[Column]:
    """One column with the round of each row, or none. `grouping` are the labels that mark repeats."""
    for codes in _candidates(rows, grouping):
        if codes.any() and (rows.omits_zeros or _may_have_own_rates(rows, codes)):
            return [Column("round", [str(each) for each in range(codes.max() + 1)], codes)]
    return []


def with_own_rates(records: Records) -> Records:
    """Projectors are listed round by round, so each round becomes a setting."""
    rows = Rows(records)
    if rows.omits_zeros or not records.labels:
        return records
    (rounds,) = records.labels
    said = (*records.conventions, ROUNDS.format(len(rounds.texts)))
    return replace(records, setting=numbered(rows.setting, rounds.codes)[0], labels=(), conventions=said)


def added_rounds(records: Records, outcomes: Outcomes) -> tuple[Rounds | None, tuple[str, ...]]:
    """Bases are added up over the rounds, which keep only their scatter; and the sentence on it."""
    if not records.labels or records.background is not None:
        return None, ()
    (rounds,), setting = records.labels, outcomes.setting[outcomes.of_row]
    if records.exposure is not None and not are_balanced(
        setting, numbered(setting, rounds.codes)[0], outcomes.of_row, records.exposure
    ):
        return None, ()
    scatter = table_scatter(records.counts, setting, rounds.codes, outcomes.of_row)
    if not scatter.freedom or scatter.variance <= 1e-9 * scatter.mean:
        return None, ()
    said = ROUNDS if records.duration is None else _AT_ONE_RATE
    return Rounds(outcomes.sums(records.counts), scatter), (said.format(len(rounds.texts)),)


def _candidates(rows: Rows, grouping: Sequence[Column]) -> Iterator[Array]:
    if grouping:
        yield numbered(*(column.codes for column in grouping))[0]
    if rows.are_shots or rows.listings.max() == 1:
        return
    if rows.fill(rows.setting):  # else nothing tells which round left an outcome out
        yield occurrences(rows.cell)
    yield from (column.codes for column in rows.records.labels if column.name == BLOCKS)


def _may_have_own_rates(rows: Rows, rounds: Array) -> bool:
    """Balanced rounds lose nothing by it. Others do, so they keep one rate for as long as it fits."""
    records, blocks = rows.records, numbered(rows.setting, rounds)[0]
    if blocks.max() == rows.setting.max():
        return False
    exposure = np.ones(len(blocks)) if records.exposure is None else records.exposure
    if records.background is not None:
        totals = np.bincount(blocks, records.counts)
        if (totals - np.bincount(blocks, records.background) < _CLEAR * np.sqrt(totals)).any():
            return False
    if are_balanced(rows.setting, blocks, rows.cell, exposure):
        return True
    return are_anchored(rows, blocks) and not rates_agree(
        records.counts, exposure, np.zeros(len(blocks)), rows.setting, rows.cell
    )
