"""The places inside JSON: where the user says that the counts are, and where else they seem to be."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np

from inregion.errors import InputError
from inregion.readers.columns.names import sounds_like
from inregion.readers.messages import RECIPES, listed, quoted
from inregion.readers.options import Options
from inregion.readers.tables.dicts import table_in
from inregion.readers.tables.marking import marked_objects
from inregion.readers.tables.unlabelled import GIVE_LABELS

_DEEPEST, _MOST_VISITED, _MOST_OFFERED = 12, 20_000, 3


def part_at(document: Any, options: Options) -> Any:
    """With the times or backgrounds that stand beside it, which must not be left behind."""
    rest, part, parent = (options.at or "").strip("/"), document, {}
    while rest:
        parent = _children(part)
        key = max((key for key in parent if f"{rest}/".startswith(f"{key}/")), key=len, default=None)
        if key is None:
            there = f"there are {listed(parent, 4)}" if parent else "nothing lies deeper"
            fault = f"at names {quoted(rest.partition('/')[0])}, but {there}."
            raise InputError(f"{fault} {_offers(document, options)}".strip())
        part, rest = parent[key], rest[len(key) + 1 :]
    weights = {
        key: value
        for key, value in parent.items()
        if value is not part
        and sounds_like(key, "time", "shots", "background")
        and len(_children(value)) == len(_children(part))
    }
    return {"counts": part, **weights} if weights and isinstance(part, Mapping) else part


def counts_elsewhere(document: Any, options: Options) -> InputError | None:
    """The refusal of a document whose counts lie deeper, if they do."""
    offers = _offers(document, options, options.at)
    return InputError(f"no counts stand at the top. {offers}") if offers else None


def no_counts(document: Any) -> InputError:
    parts = _children(document)
    held = (
        f"the keys {listed(parts, 4)}" if isinstance(document, Mapping) else f"a list of {len(parts)} entries"
    )
    if not isinstance(document, Mapping) and is_numbers(document):
        return InputError(f"this is {held} without labels; {GIVE_LABELS}")
    return InputError(
        f"this holds {held}, and no counts under labels such as 'HV' or 'XZ'; define your own labels with "
        f"alphabet=FILE (--alphabet FILE), or see {RECIPES}"
    )


def is_numbers(value: Any, fewest: int = 4) -> bool:
    """A list of numbers, or of rows of them."""
    if not isinstance(value, list | tuple) or not value:
        return False
    cells = [cell for row in value for cell in (row if isinstance(row, list | tuple) else [row])]
    return len(cells) >= fewest and all(isinstance(cell, int | float | np.number) for cell in cells)


def _offers(document: Any, options: Options, above: str | None = None) -> str:
    visited = list(
        islice(_walk(document, options, f"{above.strip('/')}/" if above else "", 0), _MOST_VISITED)
    )
    labelled = [place for place, kind in visited if kind == "counts"]
    bare = [place for place, kind in visited if kind == "numbers"]
    places = bare if options.labels else labelled or [one for one in bare if "count" in one.lower()]
    if not places:
        return ""
    offers = " or ".join(options.offer(at=place) for place in places[:_MOST_OFFERED])
    others = places[_MOST_OFFERED:]
    more = f"; further places are {', '.join(map(ascii, others[:9]))}{' and more' * (len(others) > 9)}"
    unlabelled = f"; they have no labels, so also {GIVE_LABELS}" * (not (labelled or options.labels))
    return f"Say where the counts are, with {offers}{more * bool(others)}{unlabelled}"


def _walk(document: Any, options: Options, above: str, depth: int) -> Iterator[tuple[str, str]]:
    for key, part in _children(document).items():
        if not isinstance(part, Mapping | list | tuple):
            continue
        kind = "numbers" if is_numbers(part) else "counts" if _holds_counts(part, options) else ""
        yield above + key, kind
        if not kind and depth < _DEEPEST:
            yield from _walk(part, options, f"{above}{key}/", depth + 1)


def _holds_counts(part: Any, options: Options) -> bool:
    first = part if isinstance(part, Mapping) or not part else part[0]
    if isinstance(first, Mapping) and (
        "measurement_states" in first or (first is not part and {"counts", "metadata"} <= first.keys())
    ):
        return True
    with suppress(InputError):
        return (
            table_in(marked_objects(part, options.alphabet) if options.alphabet else part, options)
            is not None
        )
    return False


def _children(value: Any) -> dict[str, Any]:
    if isinstance(value, Mapping):
        return {str(key): part for key, part in value.items()}
    return {str(at): part for at, part in enumerate(value)} if isinstance(value, list | tuple) else {}
