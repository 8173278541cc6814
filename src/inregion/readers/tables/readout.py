"""A readout calibration: a table `prepared,outcome,count`, or `{prepared: {outcome: count}}`."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.columns.names import sounds_like
from inregion.readers.messages import not_used, quoted
from inregion.readers.options import ANY_NUMBER, Options
from inregion.readers.parsing.numerals import count, rough_values
from inregion.readers.records import Column, ReadoutCounts, refuse_faults
from inregion.readers.tables.cells import is_figure, is_outcome
from inregion.readers.tables.dicts import count_dicts_table
from inregion.readers.tables.grid import Grid, without_rules
from inregion.readers.tables.header import lists_outcomes, table_at, table_below
from inregion.readers.tables.strings import are_signs, bit_matrix, read_outcomes
from inregion.readers.tables.table import Table
from inregion.readers.tables.values import numbers, small_numbers
from inregion.readers.tables.wide import unfold_outcomes

_ROUNDING = 0.03  # of a sum of probabilities, each with two decimals
SHAPE = "a table with the header 'prepared,outcome,count', or a dict {prepared: {outcome: count}}"


def read_readout(source: Any, qubits: int, options: Options) -> tuple[ReadoutCounts, tuple[str, ...]]:
    """From a grid or a dict; with the sentences on what was assumed."""
    table = _table(source)
    prepared, outcome, amount = _columns(table)
    rest = [column for column in table.columns if column not in (prepared, outcome, amount)]
    shots = [column for column in rest if sounds_like(column.name, "shots")]
    given = options.calibration_shots
    values = np.nan_to_num(rough_values(amount.texts))
    if (
        sounds_like(amount.name, "probability", "not counts")
        or "%" in amount[0]
        or (values.max() <= 1 and (given or (values % 1).any()))
    ):
        if not (shots or given):
            raise table.refusal(
                "these are probabilities, but the calibration's noise depends on its counts; give the shots "
                f"of each preparation with {options.offer(calibration_shots=ANY_NUMBER)}"
            )
        counts = small_numbers(table, amount, 0, 1, "a probability")
        if not (shots or table.faults) and _miss_one(prepared.codes, counts) > _ROUNDING:
            raise table.refusal(
                "the probabilities of a preparation do not add up to 1; check which edge was prepared"
            )
        counts = counts * (numbers(table, shots[0], None, count) if shots else given)
    elif given:
        raise table.refusal("these are counts already; leave out calibration_shots (--calibration-shots)")
    else:
        counts = numbers(table, amount, "." if shots else None, count)
    signed = are_signs([prepared, outcome])
    words = [read_outcomes(table, column, qubits, signed) for column in (prepared, outcome)]
    refuse_faults(table.faults, table.place)
    if (longest := max(map(len, words[0]))) < qubits:
        raise table.refusal(
            f"the preparations have {longest} bit(s), and the counts {qubits}; calibrate every qubit of the "
            "file"
        )
    rest = [column for column in rest if column not in shots]
    for column in rest:
        if column.varies and len(column.texts) < len(table) and not sounds_like(column.name, "repetition"):
            raise table.refusal(
                f"the column {quoted(column.name)} may tell calibrations apart; give one alone, as {SHAPE}"
            )
    bits = [
        bit_matrix(*pair, qubits, options.bit_order) for pair in zip(words, (prepared, outcome), strict=True)
    ]
    said = not_used("calibration's column", [column.name for column in rest])
    said += table.conventions
    if given and not shots:
        said += (f"Each preparation of the calibration had the {given:,} shots that were given.",)
    if not table.header:
        said += ("The calibration's columns were taken to be the preparation, the outcome and the count.",)
    return ReadoutCounts(bits[0], bits[1], counts), said


def _table(source: Any) -> Table:
    if isinstance(source, Mapping):
        return count_dicts_table(source, "prepared")
    grid = without_rules(source) if isinstance(source, Grid) else None
    for index, row in enumerate(grid.head if grid else []):
        if (
            grid
            and index + 1 < len(grid)
            and not is_figure(row[0])
            and len(row.cells) > 2
            and lists_outcomes(list(row.cells[1:]))
        ):
            return _matrix(table_below(grid, index + 1, row))
        known = [cell for cell in row.cells if is_figure(cell) or is_outcome(cell)]
        if grid and len(known) >= 3 and not sounds_like(row[0] or "?", "input"):
            table = table_at(grid, index)
            # Nothing in a bare matrix says which of its edges was prepared.
            return unfold_outcomes(table) if sounds_like(table.columns[0].name, "input") else table
    raise InputError(f"no calibration was found; give {SHAPE}")


def _matrix(table: Table) -> Table:
    """Its corner says what the rows are. Else the sums do, which are 1 for a preparation."""
    long = unfold_outcomes(table)
    if long is table or len(long.columns) != 3:
        raise table.refusal(f"this is no matrix of preparations and outcomes; give {SHAPE}")
    rows, columns, values = long.columns
    corner = re.split(r"[\\/]", rows.name)[0]
    if sounds_like(corner, "input", "intended", "observed", "outcome"):
        by_rows = sounds_like(corner, "input", "intended")
    else:
        chances = rough_values(values.texts)[values.codes]
        misses = [_miss_one(edge.codes, chances) for edge in (rows, columns)]
        if not (min(misses) <= _ROUNDING and 3 * min(misses) + 1e-9 < max(misses)):
            raise table.refusal(
                "nothing says which edge of this matrix was prepared; write 'prepared' in its corner if the "
                "rows were, and else 'measured'"
            )
        by_rows = misses[0] < misses[1]
    prepared, read = (rows, columns) if by_rows else (columns, rows)
    named = [replace(prepared, name="prepared"), replace(read, name="outcome"), values]
    said = f"The calibration has a {'row' if by_rows else 'column'} for each preparation."
    return replace(long, columns=named, conventions=(said,))


def _miss_one(groups: Array, chances: Array) -> float:
    return float(np.abs(np.bincount(groups, chances) - 1).max())


def _columns(table: Table) -> list[Column]:
    """Those of the preparation, the outcome and the amount."""
    if not table.header and len(table.columns) == 3:
        return list(table.columns)
    kinds = (("input", "state"), ("outcome", "projector", "observed"), ("count", "probability"))
    found = [[column for column in table.columns if sounds_like(column.name, *names)] for names in kinds]
    found[0] = found[0] or [column for column in table.columns if sounds_like(column.name, "intended")]
    rest = [column for column in table.columns if not any(column in columns for columns in found)]
    if len(rest) == 1 and sum(not columns for columns in found) == 1:
        found = [columns or rest for columns in found]
    if not all(found) or len(found[0]) > 1 or len(found[1]) > 1:
        raise table.refusal(f"the columns are not those of a calibration; give {SHAPE}")
    return [found[0][0], found[1][0], min(found[2], key=lambda column: not sounds_like(column.name, "count"))]
