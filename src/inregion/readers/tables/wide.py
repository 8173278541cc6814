"""A column for each outcome, as under `basis,00,01,10,11`."""

import re

from inregion.readers.columns.names import sounds_like
from inregion.readers.tables.cells import bits, is_outcome, signs
from inregion.readers.tables.table import VALUE, Table

_NAME = re.compile(
    r"(?:([A-Za-z]+)[ _]?)?\(?([^A-Za-z()]+)\)?|(?:([A-Za-z]+)[ _]?)??(plus|minus|even|odd)", re.IGNORECASE
)


def unfold_outcomes(table: Table) -> Table:
    """Names may have a stem, as in N_00 or p(+-)."""
    by_stem: dict[str, dict[int, str]] = {}
    for at, column in enumerate(table.columns):
        if (match := _NAME.fullmatch(column.name)) and is_outcome(key := match[2] or match[4]):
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
