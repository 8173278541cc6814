"""Tables held in dicts and lists: `{"XX": {"00": 487}}`, `{"HV": 324}`, a list of rows or a dict of columns."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from inregion.errors import InputError
from inregion.readers.json_lines import located
from inregion.readers.messages import quoted, unused
from inregion.readers.names import sounds_like
from inregion.readers.tables.cells import letters
from inregion.readers.tables.grid import as_cell, check_table_size, column_of
from inregion.readers.tables.table import Table

_LISTS = (list, tuple, np.ndarray)


def dict_tables(document: Mapping[Any, Any]) -> dict[str, Table]:
    """One table under "", or one for each key that holds the counts of a state; none if there are no counts."""
    if table := _table(document):
        return {"": table}
    tables = {str(key): table for key, value in document.items() if (table := _table(value))}
    rest = {key: value for key, value in document.items() if str(key) not in tables}
    for key in rest if tables else ():
        if any(word in str(key).lower() for word in ("calib", "readout", "mitig")):
            raise InputError(
                f"the key {quoted(key)} may hold a readout calibration; save that apart, and give it as "
                "calibration (--calibration)"
            )
    # One time for the whole of a state cannot matter.
    said = (
        unused(
            "key",
            (key for key, value in rest.items() if _has_parts(value) or not sounds_like(str(key), "time")),
        )
        if tables
        else ()
    )
    tables = {key: replace(table, conventions=table.conventions + said) for key, table in tables.items()}
    return {"": next(iter(tables.values()))} if len(tables) == 1 else tables


def count_dicts_table(document: Mapping[Any, Any], key: str) -> Table:
    """The columns `key`, outcome and count. A list of 2ⁿ counts is in binary order."""
    members, said = [], ()
    for name, counts in document.items():
        place = located(counts, f"{key} {quoted(name)}")
        if isinstance(counts, _LISTS) and len(counts) == 2 ** len(as_cell(name)):
            counts = {f"{outcome:0{len(as_cell(name))}b}": value for outcome, value in enumerate(counts)}
            said = ("Each list of counts is in binary order: 00, 01, 10, 11.",)
        if not isinstance(counts, Mapping):
            raise InputError(f"{place}: this is no dict of counts; write it as {{'00': 487, '01': 12}}")
        members.append((name, counts, place))
    sizes = [len(counts) for _, counts, _ in members]
    if not sum(sizes):
        raise InputError("there are no counts at all; give data in which something was detected")
    check_table_size(sum(sizes), 3)
    rows = np.arange(len(members)).repeat(sizes)
    columns = [
        column_of(key, [as_cell(name) for name, _, _ in members]).take(rows),
        column_of("outcome", [as_cell(outcome) for _, counts, _ in members for outcome in counts]),
        column_of("value", [as_cell(value) for _, counts, _ in members for value in counts.values()]),
    ]
    return Table(columns, lambda row: members[rows[row]][2], members[0][2], said)


def rows_table(entries: Sequence[Any]) -> Table | None:
    """From dicts such as {"basis": "XZ", "outcome": "01", "count": 137}, or with a dict of counts in each."""
    if not entries or not all(isinstance(entry, Mapping) for entry in entries):
        return None
    if not any(isinstance(value, str) and letters(value) for value in entries[0].values()):
        return None
    rows, owners = [], []
    for index, entry in enumerate(entries):
        nested = [
            key
            for key, value in entry.items()
            if isinstance(value, Mapping) and sounds_like(str(key), "count")
        ]
        rest = {key: value for key, value in entry.items() if key not in nested[:1]}
        rows += (
            [rest | {"outcome": key, "value": value} for key, value in entry[nested[0]].items()]
            if nested
            else [rest]
        )
        owners += [index] * (len(rows) - len(owners))
    names = dict.fromkeys(key for row in rows for key in row)
    check_table_size(len(rows), len(names))
    columns = [column_of(str(name), [as_cell(row.get(name)) for row in rows]) for name in names]

    def place(row: int) -> str:
        return located(entries[owners[row]], f"entry {owners[row] + 1}")

    return Table(columns, place, place(0)) if rows else None


def _table(value: Any) -> Table | None:
    if isinstance(value, list):
        return rows_table(value)
    if not isinstance(value, Mapping) or not value:
        return None
    if 2 * sum(bool(letters(as_cell(key))) for key in value) <= len(value):
        return _columns_table(value)
    if not any(map(_has_parts, value.values())):
        keys = [as_cell(key) for key in value]
        columns = [column_of("key", keys), column_of("value", [as_cell(count) for count in value.values()])]
        return Table(columns, lambda row: f"key {quoted(keys[row])}", f"key {quoted(keys[0])}")
    inner = [key for counts in value.values() if isinstance(counts, Mapping) for key in list(counts)[:1]]
    if any(as_cell(key).isalpha() and letters(as_cell(key)) for key in inner) and not all(
        set(as_cell(key).upper()) <= set("XYZ") for key in value
    ):
        return None  # states that are named H or D
    return count_dicts_table(value, "basis")


def _columns_table(columns: Mapping[Any, Any]) -> Table | None:
    if not all(isinstance(cells, _LISTS) and getattr(cells, "ndim", 1) == 1 for cells in columns.values()):
        return None
    if len({len(cells) for cells in columns.values()}) != 1 or not any(
        len(cells) and isinstance(cells[0], str) and letters(cells[0]) for cells in columns.values()
    ):
        return None
    named = [column_of(str(name), [as_cell(cell) for cell in cells]) for name, cells in columns.items()]
    return Table(named, lambda row: f"entry {row + 1}", "the keys")


def _has_parts(value: Any) -> bool:
    return isinstance(value, (Mapping, *_LISTS))
