"""Tables in dicts and lists: `{"XX": {"00": 487}}`, `{"HV": 324}`, a list of rows or a dict of columns."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from inregion.errors import InputError
from inregion.readers.json_lines import located
from inregion.readers.messages import quoted, unused
from inregion.readers.names import sounds_like
from inregion.readers.tables.cells import is_outcome, letters
from inregion.readers.tables.grid import as_cell, check_table_size, column_of
from inregion.readers.tables.table import VALUE, Table

_LISTS = (list, tuple, np.ndarray)


def dict_tables(document: Mapping[Any, Any]) -> dict[str, Table]:
    """The document's table, or that of each key which holds the counts of a state; none if it has none."""
    if table := _table(document):
        return {"": table}
    parts = {str(key): value for key, value in document.items() if not _is_weight(str(key))}
    tables = {key: table for key, value in parts.items() if (table := _table(value))}
    if not tables:
        return {}
    said = _on_other_keys({str(key): value for key, value in document.items() if str(key) not in tables})
    return {key: replace(table, conventions=table.conventions + said) for key, table in tables.items()}


def count_dicts_table(document: Mapping[Any, Any], key: str) -> Table:
    """The columns `key`, outcome and count. A list of 2ⁿ counts is in binary order."""
    names, dicts, places = [as_cell(name) for name in document], [], []
    for name, counts in zip(names, document.values(), strict=True):
        places.append(located(counts, f"{key} {quoted(name)}"))
        if _is_list(counts) and len(counts) == 2 ** len(name):
            counts = {f"{outcome:0{len(name)}b}": value for outcome, value in enumerate(counts)}
        if not isinstance(counts, Mapping):
            raise InputError(f"{places[-1]}: this is no dict of counts; write it as {{'00': 487, '01': 12}}")
        dicts.append(counts or {"0" * len(name): 0})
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
        map(_is_list, document.values())
    )
    return Table(columns, lambda row: places[rows[row]], places[0], said, columns[-1])


def rows_table(entries: Sequence[Any]) -> Table | None:
    """From dicts such as {"basis": "XZ", "outcome": "01", "count": 137}, or with a dict of counts in each."""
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


def _table(value: Any) -> Table | None:
    if isinstance(value, list):
        return rows_table(value)
    if not isinstance(value, Mapping) or not value:
        return None
    keys = [as_cell(key) for key in value]
    if 2 * sum(bool(letters(key)) for key in keys) <= len(keys):
        return _columns_table(value)
    if not any(map(_has_parts, value.values())):
        columns = [column_of("key", keys), column_of(VALUE, [as_cell(count) for count in value.values()])]
        return Table(columns, lambda row: f"key {quoted(keys[row])}", f"key {quoted(keys[0])}")
    inner = [as_cell(next(iter(part))) for part in value.values() if isinstance(part, Mapping) and part]
    if any(letters(key) and not is_outcome(key) for key in inner):  # states that are named H or D
        return None
    if inner and not any(map(is_outcome, inner)) and all(isinstance(row, Mapping) for row in value.values()):
        return rows_table([{"key": key, **row} for key, row in zip(keys, value.values(), strict=True)])
    return count_dicts_table(value, "basis")


def _columns_table(columns: Mapping[Any, Any]) -> Table | None:
    if not all(map(_is_list, columns.values())) or len(set(map(len, columns.values()))) != 1:
        return None
    if not any(len(cells) and isinstance(cells[0], str) and letters(cells[0]) for cells in columns.values()):
        return None
    named = [column_of(str(name), [as_cell(cell) for cell in cells]) for name, cells in columns.items()]
    return Table(named, lambda row: f"entry {row + 1}", "the keys")


def _on_other_keys(others: dict[str, Any]) -> tuple[str, ...]:
    for key, value in others.items():
        if any(word in key.lower() for word in ("calib", "readout", "mitig")) and _has_parts(value):
            raise InputError(
                f"the key {quoted(key)} may hold a readout calibration; save that apart, and give it as "
                "calibration (--calibration)"
            )
        if _has_parts(value) and _is_weight(key):
            raise InputError(f"the key {quoted(key)} may weight the counts; give both as columns of a table")
    # One time for the whole of a state cannot matter.
    return unused(
        "key", (key for key, value in others.items() if _has_parts(value) or not sounds_like(key, "time"))
    )


def _is_weight(key: str) -> bool:
    return any(sounds_like(name, "time", "shots", "background") for name in (key, key.removesuffix("s")))


def _is_list(value: Any) -> bool:
    return isinstance(value, _LISTS) and getattr(value, "ndim", 1) == 1


def _has_parts(value: Any) -> bool:
    return isinstance(value, (Mapping, *_LISTS))
