"""Find the counts where no name points to them. The index of a shot is never a count."""

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.columns.names import is_uncertainty, sounds_like, words
from inregion.readers.columns.numbering import numbered
from inregion.readers.counting.harmless import looks_counted
from inregion.readers.messages import listed, quoted
from inregion.readers.options import Options
from inregion.readers.parsing.numerals import rough_values
from inregion.readers.records import Column
from inregion.readers.tables.table import Table

_NEVER_COUNTS = ("index", "repetition", "clock", "surroundings", "qwp", "hwp", "input")
_FEW_ROWS = 100  # hardly an experiment, if they are single shots


def unnamed_count(
    table: Table, numeric: list[Column], measured: list[Column], may_be_shots: bool, options: Options
) -> Column | None:
    """None if no column can hold counts. `measured` has the columns that say what each row counts."""
    if table.values in numeric:
        return table.values
    candidates = [column for column in numeric if not sounds_like(column.name, *_NEVER_COUNTS)]
    candidates = candidates or [column for column in numeric if words(column.name) in ("number", "num")]
    candidates = [column for column in candidates if not numbers_the_rows(table, column, measured)]
    if may_be_shots:
        candidates = [column for column in candidates if _counts_outcomes(table, column, measured, options)]
    if table.header:  # without one, a constant may be the half of a number that a comma cut off
        candidates = [column for column in candidates if column.varies] or candidates
    if table.header:
        candidates = [one for one in candidates if not _is_beside_counts(one.name)] or candidates
    if len(candidates) > 1:
        raise which_counts(table, candidates, "count", options)
    return candidates[0] if candidates else None


def which_counts(table: Table, candidates: list[Column], role: str, options: Options) -> InputError:
    """The example is the likeliest: coincidences are whole numbers that vary, and fewer than singles."""
    likeliest = min(candidates, key=lambda one: (not looks_counted(one), np.nansum(_values(one))))
    remedy = "as with columns='count=NAME' (--columns), and check that no decimal comma splits a number"
    if table.header:
        remedy = (
            f"as in {options.offer(columns=f'{role}={likeliest.name}')}, or runs of one state as NAME+NAME"
        )
    return table.refusal(
        f"{len(candidates)} columns could hold the counts: {listed((one.name for one in candidates), 4)}. "
        f"Name the right one, {remedy}"
    )


def _is_beside_counts(name: str) -> bool:
    return is_uncertainty(name) or sounds_like(name, "singles", "window")


def numbers_the_rows(table: Table, column: Column, measured: list[Column]) -> bool:
    """Whether it is an index: also one that was shuffled, or that starts again for each basis."""
    values = _values(column)
    if len(values) < 2 or values.min() not in (0, 1):
        return False
    if not ((np.diff(values) == 1).mean() > 0.75 or (np.diff(np.sort(values)) == 1).all()):
        return False
    if sounds_like(column.name, "count") and words(column.name) != "n":
        return not _is_even(table, column, measured)
    return len(table) >= _FEW_ROWS or column is table.columns[0] or not _is_even(table, column, measured)


def _counts_outcomes(table: Table, column: Column, measured: list[Column], options: Options) -> bool:
    """Whether the rows are counts, which each run lists once, and not shots with a number beside each."""
    # Shots of many qubits are not repeated either, but then nor are their bases.
    bases = len(numbered(*(one.codes for one in measured if one[0][:1].isalpha() or one is measured[0]))[1])
    if _is_even(table, column, measured) and (len(table) < _FEW_ROWS or 2 * len(table) >= 3 * bases):
        return True
    values = _values(column)
    if (np.diff(values) >= 0).all():  # a clock, a sweep or a constant
        return False
    if not table.header and column is table.columns[-1] and not (values % 1).any():
        return True  # as in 'XZ,01,137'
    raise table.refusal(
        f"{quoted(column.name)} may hold counts, or a number that goes with each single shot; give "
        f"{options.offer(columns=f'count={column.name}')}, or else {options.offer(ignore=column.name)} or by"
    )


def _is_even(table: Table, column: Column, measured: list[Column]) -> bool:
    """Whether most outcomes are listed equally often, given what the other columns say."""
    runs = [other for other in table.columns if other is not column and 2 * len(other.texts) <= len(table)]
    listings = np.bincount(numbered(*(one.codes for one in measured + runs))[0])
    return bool(2 * (listings == listings.max()).sum() >= len(listings))


def _values(column: Column) -> Array:
    return rough_values(column.texts)[column.codes]
