"""Repeated runs in numbered columns, such as `run1,run2,run3`."""

import re
from dataclasses import replace

from inregion.readers.columns.names import NUMBERED_COLUMNS, sounds_like, words
from inregion.readers.tables.cells import is_figure
from inregion.readers.tables.table import VALUE, Table, share


def unfold_runs(table: Table, reserved: set[str]) -> Table:
    """Columns such as `counts1,counts2` may be two detectors, so they are not called runs, and must agree."""
    by_stem: dict[str, list[int]] = {}
    for at, column in enumerate(table.columns):
        match = re.fullmatch(r"(.*?) ?\d+((?: counts?)?)", words(column.name))
        if match and column.name not in reserved and share(column, is_figure) > 0:
            by_stem.setdefault(match[1], []).append(at)
    for stem, places in by_stem.items():
        spread = [table.columns[at] for at in places]
        are_runs = not stem or sounds_like(stem, "repetition") or stem in ("measurement", "meas")
        others = [
            column
            for column in table.columns
            if column not in spread and not sounds_like(column.name, "summary")
        ]
        if len(spread) < 2 or any(sounds_like(column.name, "count", "rate") for column in others):
            continue
        if are_runs or sounds_like(stem, "count") or stem in ("set", "scan", "series", "messung"):
            keys = [column.name for column in spread]
            value = VALUE + "".join(re.findall(r" ?[(\[].*", keys[0]))  # with the unit, which may be Hz
            said = "Each numbered column is a run, and a time or a background beside them holds for each."
            table = replace(table, conventions=(*table.conventions, said))
            return table.melted(spread, "run" if are_runs else NUMBERED_COLUMNS, keys, value)
    return table
