"""The numbers of single columns, with their decimal marks and units."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.messages import quoted
from inregion.readers.parsing.numerals import count, decimal_mark, number_in_table
from inregion.readers.records import Column
from inregion.readers.tables.roles import AMOUNTS, Roles
from inregion.readers.tables.table import Table
from inregion.readers.tables.units import seconds, without_unit

_EPOCH = 1e9  # seconds since 1970 are a clock's


def numbers(table: Table, column: Column, mark: str | None, check: Callable[[complex], float]) -> Array:
    """(R,). `mark` is the decimal mark where the column's own cells prove none."""
    mark = decimal_mark(column.texts) or mark
    return np.array(table.parsed(column, lambda cell: check(number_in_table(cell, mark)), 1.0))[column.codes]


def small_numbers(table: Table, column: Column, low: float, high: float, what: str) -> Array:
    """Angles, probabilities and expectations, in which a mark never separates thousands."""

    def parse(cell: str) -> float:
        bare = cell.rstrip("°% ").replace(",", ".")
        if bare.startswith("(") and not bare.endswith("j)"):
            raise InputError(
                f"{quoted(cell)} may be negative, as accountants write it; write its sign instead"
            )
        value = number_in_table(bare, ".")
        value /= 100 if "%" in cell + column.name or "percent" in column.name.lower() else 1
        if value.imag or not low <= value.real <= high:
            raise InputError(f"{quoted(cell)} is not {what}, which lies between {low} and {high}; correct it")
        return value.real

    return np.array(table.parsed(column, parse, 0.0))[column.codes]


def mark_of(roles: Roles) -> str | None:
    columns = [column for role in (*AMOUNTS, "time", "background") for column in roles[role]]
    return decimal_mark(text for column in columns for text in column.texts)


def summed(table: Table, roles: Roles, role: str) -> Array:
    return np.sum([numbers(table, column, mark_of(roles), count) for column in roles[role]], axis=0)


def exposures(table: Table, roles: Roles, role: str, column: Column) -> Array:
    """Times are in seconds, if the file gives a unit."""
    bare = replace(column, texts=[without_unit(text) for text in column.texts])
    # If every cell has three decimals, the mark scales them all alike.
    marks = {text[-4:-3] for text in bare.texts}
    mark = decimal_mark(bare.texts) or mark_of(roles) or (marks.pop() if len(marks) == 1 else None)

    def parse(cell: str) -> float:
        try:
            value = number_in_table(without_unit(cell), mark)
            if value.imag or not 1e-20 < value.real < 1e20:
                raise InputError(f"{quoted(cell)} is not positive")
        except InputError as error:
            raise InputError(
                f"{quoted(column.name)} is taken for the {role} of each count, but "
                f"{str(error).partition(';')[0]}; write it as 12 or 2.5000. If it is a clock, give "
                f"{roles.options.offer(ignore=column.name)}, and if it tells states apart, "
                f"{roles.options.offer(by=column.name)}"
            ) from None
        return value.real * (seconds(cell) or seconds(column.name) or 1)

    values = np.array(table.parsed(column, parse, 1.0))[column.codes]
    if (
        role == "time"
        and role not in roles.named
        and _is_clock(table, values, by_basis=roles.options.lossy or not roles["outcome"])
    ):
        raise table.refusal(
            f"{quoted(column.name)} rises row by row or in even steps, so it may be a clock and not the time "
            "of each count. If it is that time, give "
            f"{roles.options.offer(columns=f'time={column.name}')}; if the times were all equal, "
            f"give {roles.options.offer(ignore=column.name)}"
        )
    return values


def _is_clock(table: Table, values: Array, by_basis: bool) -> bool:
    """Equal neighbours are one line of the file, or one basis, whose own rate makes a clock harmless."""
    steps = np.diff(values)
    if by_basis:
        steps = steps[steps != 0] if 8 * np.count_nonzero(steps) >= len(steps) else steps
    rising = max((steps > 0).sum(), (steps < 0).sum())
    # Rows that were sorted afterwards still show the clock's even ticks.
    ticks = np.diff(np.sort(values))
    is_ticking = len(ticks) > 10 and ticks.std() < ticks.mean() / 3 and values.max() > 4 * values.min()
    return bool(values.min() > _EPOCH or is_ticking or (rising >= 3 and rising >= 0.85 * len(steps)))


def time_for(table: Table, roles: Roles, rate: Column) -> Array:
    if len(roles["time"]) != 1:
        raise table.refusal(
            f"{quoted(rate.name)} does not sound like counts but like a rate, and the error bars depend on "
            "the number of events; add a column 'time', or name it with columns='time=NAME' (--columns "
            "time=NAME)"
        )
    return exposures(table, roles, "time", roles["time"][0])
