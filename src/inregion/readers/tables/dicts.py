"""Tables in dicts and lists: `{"XX": {"00": 487}}`, `{"HV": 324}`, a list of rows or a dict of columns."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from inregion.errors import InputError
from inregion.readers.columns.names import sounds_like
from inregion.readers.messages import quoted, unused, within
from inregion.readers.operators.inputs import is_input
from inregion.readers.options import Options
from inregion.readers.parsing.json_lines import located
from inregion.readers.records import Column
from inregion.readers.tables.cells import Label, is_figure, is_outcome, letters, pauli
from inregion.readers.tables.finding_inputs import are_inputs, stacked
from inregion.readers.tables.grid import as_cell, check_table_size, column_of
from inregion.readers.tables.marking import marked_objects
from inregion.readers.tables.table import VALUE, Table

_LISTS = (list, tuple, np.ndarray)
_BASIS_AND_OUTCOME = re.compile(r"""\(?['"]?([IXYZ]+)['"]?[,_: ] ?['"]?([-+01]+)['"]?\)?""")
_INPUT_AND_BASIS = re.compile(r"""(.{1,60}?)[,_:;|/ ]+(?:meas\w*?[_= ])?['"]?([IXYZ]+)['"]?\)?""")


def dict_tables(document: Mapping[Any, Any], options: Options) -> dict[str, Table]:
    """The document's table, or that of each key which holds the counts of a state; none if it has none."""
    if table := table_in(document, options):
        return {"": table}
    document = _zipped(document)
    parts = {str(key): value for key, value in document.items() if not _is_weight(str(key))}
    tables = {key: table for key, value in parts.items() if (table := table_in(value, options))}
    if not tables:
        return {}
    others = {str(key): value for key, value in document.items() if str(key) not in tables}
    for key, value in others.items():
        _refuse_weights(key, value, next(iter(tables.values())), options.lossy)
    if are_inputs(tables, options):
        tables = {"": stacked(tables)}
    # One time for the whole of a state cannot matter.
    said = unused("key", (key for key in others if _has_parts(others[key]) or not sounds_like(key, "time")))
    return {key: replace(table, conventions=table.conventions + said) for key, table in tables.items()}


def count_dicts_table(document: Mapping[Any, Any], key: str) -> Table:
    """The columns `key`, outcome and count. A list has 2ⁿ counts in binary order, or single shots."""
    names, dicts, places = [as_cell(name) for name in document], [], []
    for name, counts in zip(names, document.values(), strict=True):
        places.append(located(counts, f"{key} {quoted(name)}"))
        if type(name) is Label and _is_list(counts) and not any(isinstance(one, str) for one in counts):
            counts = dict(zip(_levels(len(counts), len(letters(name))), counts, strict=False))
        elif _is_list(counts) and len(counts) == 2 ** len(name):
            counts = {f"{outcome:0{len(name)}b}": value for outcome, value in enumerate(counts)}
        elif _is_list(counts) and all(isinstance(shot, str) and len(shot) == len(name) for shot in counts):
            counts = Counter(counts)
        if not isinstance(counts, Mapping):
            raise InputError(f"{places[-1]}: this is no dict of counts; write it as {{'00': 487, '01': 12}}")
        dicts.append(counts or {"0" * len(letters(name) or name): 0})
    if not dicts:
        raise InputError("there are no counts at all; give data in which something was detected")
    check_table_size(sum(map(len, dicts)), 3)
    rows = np.arange(len(dicts)).repeat(list(map(len, dicts)))
    columns = [
        column_of(key, names).take(rows),
        column_of("outcome", [as_cell(outcome) for counts in dicts for outcome in counts]),
        column_of(VALUE, [as_cell(value) for counts in dicts for value in counts.values()]),
    ]
    said = ("Each list of counts is in binary order: 00, 01, 10, 11.",) * any(
        _is_list(counts) and len(counts) == 2 ** len(name)
        for name, counts in zip(names, document.values(), strict=True)
    )
    return Table(columns, lambda row: places[rows[row]], places[0], said, columns[-1])


def _levels(outcomes: int, parties: int) -> list[str]:
    """The outcomes of a basis of an alphabet, in rising order."""
    levels = round(outcomes ** (1 / parties))
    if levels**parties != outcomes:
        raise InputError(f"a list has {outcomes} counts for {parties} parties; give one count an outcome")
    return [" ".join(map(str, one)) for one in product(range(levels), repeat=parties)]


def rows_table(entries: Sequence[Any]) -> Table | None:
    """From rows such as ["HV", 324] or {"basis": "XZ", "outcome": "01", "count": 137}, or of count dicts."""
    if all(_is_list(row) and any(isinstance(cell, str) for cell in row) for row in entries):
        entries = [{f"column {at}": cell for at, cell in enumerate(row, 1)} for row in entries]
    if not entries or not all(isinstance(entry, Mapping) for entry in entries):
        return None
    if not any(isinstance(value, str | list) and letters(as_cell(value)) for value in entries[0].values()):
        return None
    rows = [(index, row) for index, entry in enumerate(entries) for row in _rows_of(entry)]
    names = dict.fromkeys(key for _, row in rows for key in row)
    check_table_size(len(rows), len(names))
    columns = {name: column_of(str(name), [as_cell(row.get(name)) for _, row in rows]) for name in names}

    def place(row: int) -> str:
        index = rows[row][0]
        return located(entries[index], f"entry {index + 1}")

    unfolded = columns.get(VALUE) if VALUE not in entries[0] else None
    return Table(list(columns.values()), place, place(0), values=unfolded)


def _rows_of(entry: Mapping[Any, Any]) -> list[Mapping[Any, Any]]:
    for key, counts in entry.items():
        if isinstance(counts, Mapping) and counts and sounds_like(str(key), "count"):
            rest = {other: value for other, value in entry.items() if other != key}
            return [rest | {"outcome": outcome, VALUE: value} for outcome, value in counts.items()]
    return [entry]


def table_in(value: Any, options: Options) -> Table | None:
    return (options.process and _table_by_input(value, options)) or _table_of_state(value)


def _table_by_input(value: Any, options: Options) -> Table | None:
    """`{"+": {"X": {"0": 487}}}`, or with keys that join an input and a basis, as ("+", "X") does."""
    if not isinstance(value, Mapping) or not value or not all(map(_has_parts, value.values())):
        return None
    keys = [as_cell(key) for key in value]
    if all(map(pauli, keys)) and not (options.input_alphabet and not options.alphabet):
        return None
    pairs = [pair for key in keys if (pair := _INPUT_AND_BASIS.fullmatch(key)) and is_input(pair[1])]
    parts: dict[str, Any] = dict(zip(keys, value.values(), strict=True))
    if len(pairs) == len(keys) and all(_is_flat(part) for part in parts.values()):
        parts = {}
        for pair, part in zip(pairs, value.values(), strict=True):
            parts.setdefault(pair[1].strip("(), '\""), {})[pair[2]] = part
    tables = {}
    for key, part in parts.items():
        with within(f"input {quoted(key)}") if is_input(key) else nullcontext():
            table = _table_of_state(marked_objects(part, options.alphabet) if options.alphabet else part)
        if table is None:
            return None
        tables[key] = table
    return stacked(tables) if are_inputs(tables, options) else None


def _is_flat(counts: Any) -> bool:
    return not any(map(_has_parts, counts.values() if isinstance(counts, Mapping) else counts))


def _table_of_state(value: Any) -> Table | None:
    if isinstance(value, list):
        return rows_table(value)
    if not isinstance(value, Mapping) or not value:
        return None
    keys = [as_cell(key) for key in value]
    pairs = [pair for key in keys if type(key) is not Label and (pair := _BASIS_AND_OUTCOME.fullmatch(key))]
    if len(pairs) == len(keys) and not any(map(_has_parts, value.values())):
        bases, outcomes = zip(*(pair.groups() for pair in pairs), strict=True)
        return _keyed_table(value, column_of("basis", bases), column_of("outcome", outcomes))
    if 2 * sum(bool(letters(key)) for key in keys) <= len(keys):
        return _columns_table(value)
    if not any(map(_has_parts, value.values())):
        return _keyed_table(value, column_of("key", keys))
    inner = [as_cell(next(iter(part))) for part in value.values() if isinstance(part, Mapping) and part]
    if any(letters(key) and not is_outcome(key) for key in inner):  # states that are named H or D
        return None
    if inner and not any(map(is_outcome, inner)) and all(isinstance(row, Mapping) for row in value.values()):
        return rows_table([{"key": key, **row} for key, row in zip(keys, value.values(), strict=True)])
    return count_dicts_table(value, "basis")


def _keyed_table(counts: Mapping[Any, Any], *columns: Column) -> Table:
    places = [f"key {quoted(as_cell(key))}" for key in counts]
    values = column_of(VALUE, [as_cell(count) for count in counts.values()])
    return Table([*columns, values], places.__getitem__, places[0])


def _columns_table(columns: Mapping[Any, Any]) -> Table | None:
    """A single value beside the lists holds for every row."""
    lists = [cells for cells in columns.values() if _has_parts(cells)]
    if not all(map(_is_list, lists)) or len(set(map(len, lists))) != 1:
        return None
    if not any(len(cells) and isinstance(cells[0], str) and letters(cells[0]) for cells in lists):
        return None
    named = [
        column_of(str(name), list(map(as_cell, cells if _is_list(cells) else [cells] * len(lists[0]))))
        for name, cells in columns.items()
    ]
    return Table(named, lambda row: f"entry {row + 1}", "the keys")


def _zipped(document: Mapping[Any, Any]) -> Mapping[Any, Any]:
    """Dicts with the same keys as the counts, as in {"counts": {"H": 8}, "time": {"H": 2}}, are columns."""
    flat = {
        name: part
        for name, part in document.items()
        if isinstance(part, Mapping) and not any(map(_has_parts, part.values()))
    }
    counted = [name for name in flat if sounds_like(str(name), "count")]
    if len(counted) != 1:
        return document
    keys = flat[counted[0]].keys()
    columns = {name: part for name, part in flat.items() if part.keys() == keys}
    if len(columns) == 1:
        return document
    rows = [{"key": as_cell(key)} | {name: part[key] for name, part in columns.items()} for key in keys]
    return {name: part for name, part in document.items() if name not in columns} | {counted[0]: rows}


def _refuse_weights(key: str, value: Any, table: Table, is_lossy: bool) -> None:
    """A key beside the counts must hold no calibration, and nothing that could weight them."""
    if not _has_parts(value):
        return
    if any(word in key.lower() for word in ("calib", "readout", "mitig")):
        raise InputError(
            f"the key {quoted(key)} may hold a readout calibration; save that apart, and give it as "
            "calibration (--calibration)"
        )
    cells = [as_cell(cell) for cell in (value.values() if isinstance(value, Mapping) else value)]
    are_numbers = all(map(is_figure, cells))
    is_by_basis = isinstance(value, Mapping) and are_numbers and all(pauli(as_cell(name)) for name in value)
    if (
        is_by_basis and sounds_like(key, "time", "shots") and not is_lossy
    ):  # which the rate of each basis absorbs
        return
    if _is_weight(key) or (are_numbers and len(cells) == len(table) and len(set(cells)) > 1):
        raise InputError(
            f"the key {quoted(key)} may weight the counts; write a list of rows such as "
            f"{{'projector': 'HV', 'counts': 324, {quoted(key)}: 2}}, or take the key out if it does not "
            "bear on them"
        )


def _is_weight(key: str) -> bool:
    return sounds_like(key, "time", "shots", "background")


def _is_list(value: Any) -> bool:
    return isinstance(value, _LISTS) and getattr(value, "ndim", 1) == 1


def _has_parts(value: Any) -> bool:
    return isinstance(value, (Mapping, *_LISTS))
