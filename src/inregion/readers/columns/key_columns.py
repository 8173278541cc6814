"""The keys of JSON records that a layout does not understand, as columns for `by`, `pool` and `ignore`."""

from collections.abc import Mapping, Sequence

import numpy as np

from inregion.errors import InputError
from inregion.readers.records import Column

_MOST_KEYS = 200


def columns_of(rows: Sequence[Mapping[str, object]]) -> list[Column]:
    """A row that lacks a key has an empty cell."""
    keys = dict.fromkeys(key for row in rows for key in row)
    if len(keys) > _MOST_KEYS:
        raise InputError(
            f"the records have {len(keys)} unknown keys, beyond the limit of {_MOST_KEYS}; keep fewer"
        )
    columns = []
    for key in keys:
        texts: dict[str, int] = {}
        codes = [texts.setdefault(str(row.get(key, "")), len(texts)) for row in rows]
        columns.append(Column(str(key), list(texts), np.array(codes)))
    return columns
