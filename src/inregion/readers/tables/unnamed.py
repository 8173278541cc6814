"""Find the counts where no name points to them. The index of a shot is never a count."""

import numpy as np

from inregion.arrays import Array
from inregion.readers.messages import listed, quoted
from inregion.readers.names import sounds_like
from inregion.readers.numbering import numbered
from inregion.readers.numerals import rough_values
from inregion.readers.options import spelled
from inregion.readers.records import Column
from inregion.readers.tables.table import Table


def unnamed_count(
    table: Table, numeric: list[Column], measured: list[Column], spare: list[Column]
) -> Column | None:
    """None if no column can hold counts. `measured` has the bases and the outcomes, where rows may be shots."""
    candidates = [
        column
        for column in numeric
        if not sounds_like(column.name, "index", "repetition", "clock", "surroundings", "qwp", "hwp", "input")
    ]
    if measured:
        candidates = [column for column in candidates if _counts_outcomes(table, column, measured, spare)]
    if len(candidates) > 1:
        rest = [
            column for column in candidates if column is not table.columns[0] or not _numbers_the_rows(column)
        ]
        # Without a header, a constant may be the half of a number that a comma cut off.
        candidates = [column for column in rest if column.varies or not table.header] or rest
    if len(candidates) > 1:
        raise table.refusal(
            f"{len(candidates)} columns could hold the counts: {listed((column.name for column in candidates), 4)}. "
            "Name one 'counts' in a header, or with columns='count=NAME' (--columns count=NAME), and check that "
            "no decimal comma splits a number"
        )
    return candidates[0] if candidates else None


def _counts_outcomes(table: Table, column: Column, measured: list[Column], spare: list[Column]) -> bool:
    """Whether the rows are counts, which hardly repeat, and not shots with a number beside each."""
    if column.name == "value":
        return True
    labels = [other.codes for other in spare if other is not column and 2 * len(other.texts) <= len(table)]
    listings = np.bincount(numbered(*(one.codes for one in measured), *labels)[0])
    bases = len(
        numbered(*(one.codes for one in measured if one[0][:1].isalpha()), np.zeros(len(table), int))[1]
    )
    values = rough_values(column.texts)[column.codes]
    if listings.max() == 1 and 2 * len(table) >= 3 * bases:
        return not (len(table) > 12 and _rises(values))
    if not column.varies or _rises(values) or (20 * len(column.texts) <= len(table) and listings.mean() >= 3):
        return False
    is_even = listings.max() < 10 or 2 * (listings >= 0.8 * listings.max()).sum() >= len(listings)
    if is_even and 2 * len(table) >= 3 * bases:
        return True
    raise table.refusal(
        f"{quoted(column.name)} may hold counts, or a number that goes with each single shot; give "
        f"{spelled('columns', f'count={column.name}')} or {spelled('ignore', column.name)}"
    )


def _numbers_the_rows(column: Column) -> bool:
    values = np.sort(rough_values(column.texts))
    return len(values) == len(column.codes) and values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def _rises(values: Array) -> bool:
    """Like an index, also one that starts again for each basis or was shuffled, or like a clock."""
    steps = np.diff(values)
    return bool((steps == 1).mean() > 0.6 or (steps >= 0).all() or (np.diff(np.sort(values)) == 1).all())
