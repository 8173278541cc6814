"""A column for each outcome, as under `basis,00,01,10,11`."""

import re

from inregion.readers.columns.names import sounds_like
from inregion.readers.tables.cells import Label, bits, is_outcome, pauli, signs
from inregion.readers.tables.table import VALUE, Table, share

_NAME = re.compile(
    r"(?:([A-Za-z]+)[ _]?)?\(?([^A-Za-z()]+)\)?|(?:([A-Za-z]+)[ _]?)??(plus|minus|even|odd)", re.IGNORECASE
)


def unfold_outcomes(table: Table) -> Table:
    """Names may have a stem, as in N_00 or p(+-)."""
    by_stem: dict[str, dict[int, str]] = {}
    for at, column in enumerate(table.columns):
        match = None if type(column.name) is Label else _NAME.fullmatch(column.name)
        if match and is_outcome(key := match[2] or match[4]):
            by_stem.setdefault(match[1] or match[3] or "", {})[at] = key
    for stem, keys in by_stem.items():
        if stem.lower() not in ("", "c") and not sounds_like(stem, "count", "probability"):
            continue
        read = bits if all(map(bits, keys.values())) else signs
        listed = sorted(int(read(key) or "-1", 2) for key in keys.values())
        if len(listed) > 1 and len(listed).bit_count() == 1 and listed == list(range(len(listed))):
            width = len(listed).bit_length() - 1
            outcomes = [bits(key).zfill(width) if read is bits else key for key in keys.values()]
            value = stem if sounds_like(stem, "probability") else VALUE
            return table.melted([table.columns[at] for at in keys], "outcome", outcomes, value)
    return table


def unfold_levels(table: Table) -> Table:
    """For the bases of an alphabet, whose outcomes are numbers: `basis,0,1,2` or `basis,N_00,N_01,N_02,…`."""
    spread, keys = [], []
    for column in table.columns:
        match = _NAME.fullmatch(column.name)
        if match and (match[2] or "").isdigit() and sounds_like(match[1] or "n", "count", "probability"):
            spread.append(column)
            keys.append(match[2])
    if len(spread) < 3 or not any(share(column, pauli) > 0.5 for column in table.columns):
        return table
    return table.melted(spread, "outcome", keys, VALUE)
