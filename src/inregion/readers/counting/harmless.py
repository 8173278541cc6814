"""Tell a column that cannot be an exposure or a background from one that could."""

import re
from contextlib import suppress
from datetime import UTC, datetime

import numpy as np

from inregion.arrays import Array
from inregion.readers.columns.names import is_per_time, is_uncertainty, sounds_like
from inregion.readers.columns.numbering import is_constant_within, numbered
from inregion.readers.counting.rows import Rows
from inregion.readers.parsing.numerals import rough_values
from inregion.readers.records import Column

_WITH_UNIT = re.compile(r"([0-9][0-9.,]*) ?(?:[^\W\d_]{1,7}|%)\.?")
_WITH_SECONDS = re.compile(r"(?<![0-9.,])([0-9][0-9.,]*+) ?(?:m?s|sec|seconds?|min)\b")
_DURATION = re.compile(r"([0-9]{1,2}):([0-5][0-9])(?::([0-5][0-9]))?(?:[.,][0-9]+)?")
_TIMELY = re.compile(r"time|zeit|dur[aée]|dauer|temp[so]|tiempo|[(\[]m?s(?:ec)?[)\]]", re.IGNORECASE)
_FEWEST_SHUFFLED = 8  # fewer consecutive numbers may well be seconds
_FEWEST_TICKS = 10  # fewer rising numbers may well be times in order of their length
_EPOCH = 5e8  # seconds since 1970 are no exposure


def could_be_exposure(column: Column, rows: Rows) -> bool:
    if (
        not column.varies
        or rows.are_shots
        or sounds_like(column.name, "date", "surroundings", "repetition", "basis")
        or (is_uncertainty(column.name) and not sounds_like(column.name, "noise"))
    ):
        return False
    values = values_of(column)
    numbers = values[np.isfinite(values)]
    filled = np.array([bool(text) for text in column.texts])[column.codes].sum()
    if 2 * len(numbers) < filled or not numbers.size or numbers.min() < 0 or numbers.min() > _EPOCH:
        return False
    if sounds_like(column.name, "clock") and _ticks(numbers, column):
        return False
    if len(numbers) < len(values) or sounds_like(column.name, "noise"):
        return True
    return not (
        is_constant_within(rows.rate, values)  # the setting's own rate absorbs it
        or sounds_like(column.name, "qwp", "hwp")
        or is_serial(column, rows)
        or _follows_the_counts(values, column, rows)
        or (_DURATION.fullmatch(column.texts[0]) and (np.diff(values) > 0).all())
    )


def looks_counted(column: Column) -> bool:
    """Whether it holds whole numbers that hardly repeat, as counts do and times seldom do."""
    values = rough_values(column.texts)
    is_varied = 2 * len(values) > min(len(column.codes), 20)
    return bool(is_varied and (values == values.round()).all() and values.max() > 3 * len(values))


def may_be_time(column: Column) -> bool:
    """Whether a remedy may offer it as one. Singles or a power, taken for times, would bias the state."""
    if is_per_time(column.name) or sounds_like(column.name, "other counts", "singles", "window", "noise"):
        return False
    is_rounded = len(column.texts) <= _FEWEST_TICKS and not looks_counted(column)
    return bool(_TIMELY.search(column.name)) or (is_rounded and "0" not in column.texts)


def _ticks(values: Array, column: Column) -> bool:
    """Whether these may be the readings of a clock. Its name alone does not prove that."""
    different, steps = np.unique(values), np.diff(values)
    if different[0] == 0 or np.ptp(values) < 1e-3 * different[0] or (":" in column[0] and different[0] > 900):
        return True
    is_ordered, gaps = (steps >= 0).all() or (steps <= 0).all(), np.diff(different)
    if is_ordered and len(different) >= _FEWEST_TICKS:
        return True
    is_even = len(gaps) > 2 and gaps.std() < gaps.mean() / 2 and gaps.mean() > 1
    return bool(is_even and len(different) == len(values))


def values_of(column: Column) -> Array:
    """The number in each row, also from '10 s', 'counted for 10 s' or '0:00:10'; NaN where there is none."""
    values = rough_values(column.texts)
    for code in np.flatnonzero(np.isnan(values)).tolist():
        text = column.texts[code]
        if match := _WITH_UNIT.fullmatch(text) or _WITH_SECONDS.search(text):
            values[code] = rough_values([match[1]])[0]
        elif match := _DURATION.fullmatch(text):
            values[code] = np.polyval([int(part) for part in match.groups() if part], 60)
        elif text[:4].isdigit():
            with suppress(ValueError, OverflowError):
                values[code] = datetime.fromisoformat(text).replace(tzinfo=UTC).timestamp()
    return values[column.codes]


def is_serial(column: Column, rows: Rows) -> bool:
    """Whether the column only numbers the rows, or the things that were measured."""
    values = rough_values(column.texts)
    if not (np.isfinite(values).all() and (values == values.round()).all()):
        return False
    if sounds_like(column.name, "index") and (rows.are_shots or len(values) == len(column.codes)):
        return True
    if np.ptp(values) != len(values) - 1:
        return False
    in_order, is_long = (np.diff(values) == 1).all(), len(values) >= _FEWEST_SHUFFLED
    if values.min() not in (0, 1):  # an index that goes on from an earlier file
        return bool(in_order and is_long and len(values) == len(column.codes))
    one_each = len(values) in (len(column.codes), len(numbered(rows.cell, column.codes)[1]))
    is_no_time = values.min() == 0 or column.name == "column 1"
    return bool(one_each and (is_long or (in_order and is_no_time)))


def _follows_the_counts(values: Array, column: Column, rows: Rows) -> bool:
    """Whether it is the square root of the counts, or the counts scaled, up to the digits that it shows."""
    counts, exposure = rows.records.counts, rows.records.exposure
    digits = max(map(len, re.findall("[.,]([0-9]*)", " ".join(column.texts[:1000]))), default=0)
    rounding = 0.51 * 10.0 ** -min(digits, 12)
    if values.max() < 20 * rounding:
        return False
    candidates = [np.sqrt(counts)]
    for share in (counts, counts if exposure is None else counts / exposure):
        scale = np.bincount(rows.setting, values) / np.bincount(rows.setting, share).clip(min=1e-300)
        candidates.append(share * scale[rows.setting])
    return any(np.allclose(values, candidate, rtol=2e-3, atol=2 * rounding) for candidate in candidates)
