"""Which rows of the records repeat one another."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from inregion.arrays import Array
from inregion.readers.columns.numbering import numbered, ranks
from inregion.readers.records import Bases, Dense, Measured, Parities, Products, Records


class Rows:
    """The setting and the cell of every row. Rows of one cell have the same effect in the same setting."""

    def __init__(self, records: Records) -> None:
        self.records = records

    @property
    def omits_zeros(self) -> bool:
        return isinstance(self.records.measured, Bases | Parities)

    @cached_property
    def are_shots(self) -> bool:
        return self.omits_zeros and bool((self.records.counts == 1).all())

    @cached_property
    def input(self) -> Array:
        """The number of each row's input; 0 throughout for a state."""
        inputs = self.records.inputs
        return numbered(inputs.choices)[0] if inputs else np.zeros(len(self.records.counts), np.uint8)

    @cached_property
    def setting(self) -> Array:
        measured, given = self.records.measured, self.records.setting
        if isinstance(measured, Bases | Parities):
            return numbered(self.input, measured.choices)[0]
        return np.zeros(len(self.records.counts), np.int64) if given is None else ranks(given)

    @property
    def rate(self) -> Array:
        """The rows that share an unknown rate: each setting, but all bases of a lossy process."""
        return np.zeros_like(self.setting) if self.omits_zeros and self.records.is_lossy else self.setting

    @cached_property
    def cell(self) -> Array:
        measured = self.records.measured
        if isinstance(measured, Dense):
            return numbered(self.setting, self.input, distinct(measured.effects)[1])[0]
        effect = measured.choices if isinstance(measured, Products) else measured.outcomes
        return numbered(self.setting, self.input, effect)[0]

    @cached_property
    def listings(self) -> Array:
        """How often the cell of each row is listed."""
        return np.bincount(self.cell)[self.cell]

    @cached_property
    def cells_wanted(self) -> Array:
        """How many outcomes the setting of each row has."""
        measured = self.records.measured
        if isinstance(measured, Bases):
            return outcome_numbers(measured).prod(axis=1, dtype=float)
        if isinstance(measured, Parities):
            return np.full(len(self.setting), 2)
        return self.cells_listed

    @cached_property
    def cells_listed(self) -> Array:
        """How many different outcomes the file lists in the setting of each row."""
        return np.bincount(self.setting[numbered(self.cell)[1]])[self.setting]

    def fill(self, blocks: Array) -> bool:
        """Whether each block of rows, which lies in one setting, lists all its outcomes equally often."""
        listings = numbered(blocks, self.cell)[0]
        return bool(
            (np.bincount(listings)[listings] * self.cells_wanted == np.bincount(blocks)[blocks]).all()
        )


def outcome_numbers(bases: Bases) -> Array:
    """How many outcomes each qubit has in each row, (R, n)."""
    sizes = [np.array([len(one) for one in analysers], np.uint8) for analysers in bases.analysers]
    return np.stack([size[chosen] for size, chosen in zip(sizes, bases.choices.T, strict=True)], axis=1)


def distinct(matrices: Array) -> tuple[Array, Array]:
    """The matrices that differ by more than rounding, and the number of each given one among them."""
    rounded = np.ascontiguousarray(matrices, complex).reshape(len(matrices), -1).round(12) + 0j
    numbers, first = numbered(ranks(rounded.view(f"V{rounded[0].nbytes}").ravel()))
    return matrices[first], numbers


def with_distinct_factors(products: Products) -> Products:
    factors, numbers = zip(*map(distinct, products.factors), strict=True)
    choices = [own[chosen] for own, chosen in zip(numbers, products.choices.T, strict=True)]
    return Products(factors, np.stack(choices, axis=1))


def take(records: Records, rows: Array) -> Records:
    """The records of these row numbers alone."""

    def part(values: Array | None) -> Array | None:
        return None if values is None else values[rows]

    return replace(
        records,
        measured=_take(records.measured, rows),
        counts=records.counts[rows],
        setting=part(records.setting),
        exposure=part(records.exposure),
        background=part(records.background),
        inputs=records.inputs and replace(records.inputs, choices=records.inputs.choices[rows]),
        duration=part(records.duration),
        labels=[column.take(rows) for column in records.labels],
        weights=[column.take(rows) for column in records.weights],
        faults=[column.take(rows) for column in records.faults],
        place=lambda row: records.place(int(rows[row])),
    )


def added_up(records: Records, groups: Array) -> Records:
    """One row for each group of rows, which were numbered in order and have one effect."""
    exposure = np.ones(len(groups)) if records.exposure is None else records.exposure
    return replace(
        take(records, numbered(groups)[1]),
        counts=np.bincount(groups, records.counts),
        exposure=np.bincount(groups, exposure),
        background=None if records.background is None else np.bincount(groups, records.background),
    )


def _take(measured: Measured, rows: Array) -> Measured:
    if isinstance(measured, Dense):
        return Dense(measured.effects[rows])
    if isinstance(measured, Products):
        return replace(measured, choices=measured.choices[rows])
    return replace(measured, choices=measured.choices[rows], outcomes=measured.outcomes[rows])
