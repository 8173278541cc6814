"""The numbers of a table: counts, rates or probabilities, with their times, shots and backgrounds."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.columns.names import is_per_time, sounds_like
from inregion.readers.messages import listed, quoted
from inregion.readers.options import spelled
from inregion.readers.parsing.numerals import count, decimal_mark, number_in_table
from inregion.readers.records import Column, Measured, Records
from inregion.readers.tables.roles import AMOUNTS, Roles
from inregion.readers.tables.table import Table

_SECONDS = {
    "s": 1,
    "sec": 1,
    "ms": 1e-3,
    "us": 1e-6,
    "µs": 1e-6,
    "μs": 1e-6,
    "ns": 1e-9,
    "min": 60,
    "h": 3600,
}
_TIME_UNIT = re.compile(rf"(?<![^\W\d_])({'|'.join(_SECONDS)})\W*$", re.IGNORECASE)
_RATE_PREFIX = re.compile(r"\b([kKM])(?:Hz|cps|c/s|counts)")
_EPOCH = 1e9  # seconds since 1970 are a clock's


@dataclass(frozen=True)
class Amounts:
    counts: Array
    exposure: Array | None = None
    background: Array | None = None
    weights: list[Column] = field(default_factory=list)
    conventions: tuple[str, ...] = ()

    def records(self, table: Table, roles: Roles, measured: Measured, *conventions: str) -> Records:
        return Records(
            measured,
            self.counts,
            (*conventions, *table.conventions, *self.conventions),
            exposure=self.exposure,
            background=self.background,
            labels=[*roles.spare, *table.blocks],
            weights=self.weights,
            faults=table.faults,
            is_table=True,
            place=table.place,
        )


def read_amounts(table: Table, roles: Roles) -> Amounts:
    """Columns that turn out not to be needed are given back to `roles.spare`."""
    for role in ("count", "rate", "probability", "background"):
        if len(roles[role]) > 1 and role not in roles.named:
            raise table.refusal(
                f"{listed(column.name for column in roles[role])} could each be the {role}; name one with "
                f"columns='{role}=NAME' (--columns), or their sum as NAME+NAME"
            )
    if roles["count"]:
        amounts = _exposed(table, roles, _sum(table, roles, "count"))
    elif roles["rate"]:
        amounts = _from_rates(table, roles)
    elif roles["probability"]:
        amounts = _from_probabilities(table, roles)
    else:
        roles["time"] = roles["shots"] = roles["background"] = []
        return Amounts(np.ones(len(table)), conventions=("Each row is one shot.",))
    return _with_background(table, roles, amounts) if roles["background"] else amounts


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


def shots_for(table: Table, roles: Roles, role: str) -> Array:
    """The shots of probabilities or expectations."""
    if len(roles["shots"]) != 1:
        raise table.refusal(
            f"{quoted(roles[role][0].name)} does not hold counts but {role} values, and the error bars "
            "depend on the number of shots; add a column 'shots', or name it with columns='shots=NAME' "
            "(--columns shots=NAME)"
        )
    roles["time"] = roles["background"] = []
    return numbers(table, roles["shots"][0], None, count)


def _mark(roles: Roles) -> str | None:
    columns = [column for role in (*AMOUNTS, "time", "background") for column in roles[role]]
    return decimal_mark(text for column in columns for text in column.texts)


def _sum(table: Table, roles: Roles, role: str) -> Array:
    return np.sum([numbers(table, column, _mark(roles), count) for column in roles[role]], axis=0)


def _exposed(table: Table, roles: Roles, counts: Array) -> Amounts:
    """One column weights the effects. A second that varies is left to the rule for unknown columns."""
    varying = [(role, column) for role in ("time", "shots") for column in roles[role] if column.varies]
    if not varying:
        return Amounts(counts)
    role, column = max(varying, key=lambda pair: pair[0] in roles.named)
    for other in ("time", "shots"):
        roles[other] = [one for one in roles[other] if one is column or not one.varies]
    if re.search(r"(?:/|per |in ) ?[0-9]", name := roles["count"][0].name) and role == "time":
        raise table.refusal(
            f"{quoted(name)} seems to be scaled to one time, but {quoted(column.name)} varies; give the "
            "counts as they were seen, under the name 'counts'"
        )
    exposure = _exposures(table, roles, role, column)
    said = f"Outcomes that share a rate are weighted by the {role} in {quoted(column.name)}"
    said += ", of which any fixed share may have been lost." if role == "shots" else "."
    return Amounts(counts, exposure, weights=[column], conventions=(said,))


def _exposures(table: Table, roles: Roles, role: str, column: Column) -> Array:
    """Times are in seconds, if the file gives a unit."""
    bare = replace(column, texts=[_TIME_UNIT.sub("", text).strip() for text in column.texts])
    # If every cell has three decimals, the mark scales them all alike.
    marks = {text[-4:-3] for text in bare.texts}
    mark = decimal_mark(bare.texts) or _mark(roles) or (marks.pop() if len(marks) == 1 else None)

    def parse(cell: str) -> float:
        try:
            value = number_in_table(_TIME_UNIT.sub("", cell).strip(), mark)
            if value.imag or not 1e-20 < value.real < 1e20:
                raise InputError(f"{quoted(cell)} is not positive")
        except InputError as error:
            raise InputError(
                f"{quoted(column.name)} is taken for the {role} of each count, but "
                f"{str(error).partition(';')[0]}; write it as 12 or 2.5000. If it is a clock, give "
                f"{spelled('ignore', column.name)}, and if it tells states apart, "
                f"{spelled('by', column.name)}"
            ) from None
        return value.real * (_seconds(cell) or _seconds(column.name) or 1)

    values = np.array(table.parsed(column, parse, 1.0))[column.codes]
    if role == "time" and role not in roles.named and _is_clock(table, values, by_basis=not roles["outcome"]):
        raise table.refusal(
            f"{quoted(column.name)} rises row by row or in even steps, so it may be a clock and not the time "
            f"of each count. If it is that time, give {spelled('columns', f'time={column.name}')}; if the "
            f"times were all equal, give {spelled('ignore', column.name)}"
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


def _seconds(text: str) -> float | None:
    match = _TIME_UNIT.search(text)
    return _SECONDS[match[1].lower()] if match else None


def _per_second(name: str) -> float:
    prefix = _RATE_PREFIX.search(name)
    return ({"M": 1e6}.get(prefix[1], 1e3) if prefix else 1) / (_seconds(name) or 1)


def _time_for(table: Table, roles: Roles, rate: Column) -> Array:
    if len(roles["time"]) != 1:
        raise table.refusal(
            f"{quoted(rate.name)} does not sound like counts but like a rate, and the error bars depend on "
            "the number of events; add a column 'time', or name it with columns='time=NAME' (--columns "
            "time=NAME)"
        )
    return _exposures(table, roles, "time", roles["time"][0])


def _from_rates(table: Table, roles: Roles) -> Amounts:
    rate = roles["rate"][0]
    time, roles["shots"] = _time_for(table, roles, rate), []
    said = (
        f"The counts are {quoted(rate.name)} × {quoted(roles['time'][0].name)}, in 1/s and s unless they "
        "name other units, and the times weight the effects."
    )
    counts = _sum(table, roles, "rate") * _per_second(rate.name) * time
    return Amounts(counts, time, weights=roles["time"], conventions=(said,))


def _from_probabilities(table: Table, roles: Roles) -> Amounts:
    shots, column = shots_for(table, roles, "probability"), roles["probability"][0]
    table.blame(shots == 0, "there are no shots; give their number, or take the row out")
    said = f"The counts are {quoted(column.name)} × {quoted(roles['shots'][0].name)}."
    counts = small_numbers(table, column, 0, 1, "a probability") * shots
    return Amounts(counts, shots.clip(min=1e-20), weights=roles["shots"], conventions=(said,))


def _with_background(table: Table, roles: Roles, amounts: Amounts) -> Amounts:
    column, counted = roles["background"][0], (roles["count"] or roles["rate"])[0]
    background = _sum(table, roles, "background")
    if not background.any():
        return amounts
    if sounds_like(counted.name, "net counts") and "count" not in roles.named:
        raise table.refusal(
            f"{quoted(counted.name)} seems to have the background subtracted; give the raw counts beside it"
        )
    if is_per_time(column.name):
        background = background * _per_second(column.name) * _time_for(table, roles, column)
    elif roles["rate"]:
        raise table.refusal(
            f"beside rates, {quoted(column.name)} may be a rate or a number of events; "
            "give it as a rate, with (Hz) in its name"
        )
    said = (
        f"The mean background in {quoted(column.name)} ({background.sum():.4g} counts in all) enters the "
        "effects, with the rate estimated from the counts; the counts stay raw."
    )
    return replace(amounts, background=background, conventions=(*amounts.conventions, said))
