"""A readout calibration: a table `prepared,outcome,count`, or `{prepared: {outcome: count}}`."""

from collections.abc import Mapping
from typing import Any

from inregion.errors import InputError
from inregion.readers.columns.names import sounds_like
from inregion.readers.messages import not_used, quoted
from inregion.readers.parsing.numerals import count
from inregion.readers.records import Column, ReadoutCounts, refuse_faults
from inregion.readers.tables.amounts import numbers, small_numbers
from inregion.readers.tables.cells import is_figure, is_outcome
from inregion.readers.tables.dicts import count_dicts_table
from inregion.readers.tables.grid import Grid, without_rules
from inregion.readers.tables.header import table_at
from inregion.readers.tables.strings import are_signs, bit_matrix, read_outcomes
from inregion.readers.tables.table import Table
from inregion.readers.tables.wide import unfold_outcomes

SHAPE = "a table with the header 'prepared,outcome,count', or a dict {prepared: {outcome: count}}"


def read_readout(source: Any, qubits: int, bit_order: str) -> tuple[ReadoutCounts, tuple[str, ...]]:
    """From a grid or a dict; with the sentences on what was assumed."""
    table = _table(source)
    prepared, outcome, amount = _columns(table)
    rest = [column for column in table.columns if column not in (prepared, outcome, amount)]
    shots = [column for column in rest if sounds_like(column.name, "shots")]
    counts = numbers(table, amount, "." if shots else None, count)
    if sounds_like(amount.name, "probability", "not counts") or (counts.max() <= 1 and (counts % 1).any()):
        if not shots:
            raise table.refusal(
                "these are probabilities, but the calibration's noise depends on its counts; give those, "
                "or add a column 'shots'"
            )
        counts = small_numbers(table, amount, 0, 1, "a probability") * numbers(table, shots[0], None, count)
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
    bits = [bit_matrix(*pair, qubits, bit_order) for pair in zip(words, (prepared, outcome), strict=True)]
    said = not_used("calibration's column", [column.name for column in rest])
    if not table.header:
        said += ("The calibration's columns were taken to be the preparation, the outcome and the count.",)
    return ReadoutCounts(bits[0], bits[1], counts), said


def _table(source: Any) -> Table:
    if isinstance(source, Mapping):
        return count_dicts_table(source, "prepared")
    grid = without_rules(source) if isinstance(source, Grid) else None
    for index, row in enumerate(grid.head if grid else []):
        known = [cell for cell in row.cells if is_figure(cell) or is_outcome(cell)]
        if grid and len(known) >= 3 and not sounds_like(row[0] or "?", "input"):
            table = table_at(grid, index)
            # Nothing in a bare matrix says which of its edges was prepared.
            return unfold_outcomes(table) if sounds_like(table.columns[0].name, "input") else table
    raise InputError(f"no calibration was found; give {SHAPE}")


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
