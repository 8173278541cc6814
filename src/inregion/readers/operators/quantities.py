"""The further quantities that a user asks for, by name or as functions, and the cut of the negativity."""

import re
from collections.abc import Callable, Iterator, Mapping
from difflib import get_close_matches
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.quantities.base import Quantity
from inregion.quantities.catalogue import CATALOGUE
from inregion.quantities.negativity import Negativity
from inregion.quantities.own import OwnFunction
from inregion.quantities.standard import STANDARD, standard_quantities
from inregion.readers.messages import quoted
from inregion.spaces.space import Space

Wanted = str | Callable[[Array], Any]  # a name in the catalogue, or the user's function


def read_quantities(given: Any, space: Space, target: Array | None) -> dict[str, Quantity]:
    """From None, a name, a function, a list of them, or a dict by the user's own names.

    A text may hold several with commas, each as "quantity" or "NAME=quantity".
    """
    reserved = {*STANDARD, *(each.name for each in standard_quantities(space, target))}
    asked: dict[str, Quantity] = {}
    for name, wanted in _requests(given, space).items():
        if name.lower() in reserved and name.lower() != wanted:
            raise InputError(f"inregion reports a quantity called {quoted(name)} itself; choose another name")
        if isinstance(wanted, str):
            asked[name] = _built_in(CATALOGUE[wanted], space, target).asked_as(name)
        else:
            _require_defined(f"the function {quoted(name)}", OwnFunction, space)
            asked[name] = function = OwnFunction(space, wanted, name, f"a value for {name}")
            function.check()
    return asked


def read_cut(given: Any, space: Space) -> tuple[int, ...]:
    """The subsystems on one side, in order, from a number, a list, or a text such as "0,2"."""
    _require_defined("cut", Negativity, space)
    parts = re.findall(r"[^\s,\[\]()]+", given) if isinstance(given, str) else _listed(given)
    side = tuple(number for number in range(len(space.dims)) if str(number) in map(str, parts))
    if not 0 < len(side) == len(parts) < len(space.dims):
        raise InputError(
            f"cut is {quoted(given)}; list the subsystems on one side, each once and not all of them. "
            f"These counts have {len(space.dims)}, numbered from 0 on the left"
        )
    return side


def _requests(given: Any, space: Space) -> dict[str, Wanted]:
    requests: dict[str, Wanted] = {}
    for name, value in _named(given):
        wanted = value if callable(value) else _catalogued(value, space)
        name = wanted if name is None else name
        if not isinstance(name, str) or not name.strip() or not name.isprintable():
            raise InputError(f"the name {quoted(name)} of a quantity must be printable text, as in S=entropy")
        if requests.setdefault(name.strip(), wanted) != wanted:
            raise InputError(f"two quantities are called {quoted(name)}; give each a name of its own")
    return requests


def _named(given: Any) -> Iterator[tuple[Any, Any]]:
    """Pairs of the user's name, or None, and what was asked for."""
    if isinstance(given, Mapping):
        yield from given.items()
    elif isinstance(given, str):
        for entry in filter(str.strip, given.split(",")):
            name, has_name, wanted = entry.rpartition("=")
            yield name if has_name else None, wanted
    elif callable(given):
        if not getattr(given, "__name__", "").isidentifier():
            raise InputError('a function among the quantities needs a name; give {"name": function}')
        yield given.__name__, given
    elif given is not None:
        for entry in _listed(given):
            yield from (
                _named(entry) if isinstance(entry, str | Mapping) or callable(entry) else [(None, entry)]
            )


def _listed(given: Any) -> list[Any]:
    """A set has no order, and the table must not depend on chance."""
    if isinstance(given, set | frozenset):
        return sorted(given, key=str)
    return list(given) if np.iterable(given) else [given]


def _catalogued(value: Any, space: Space) -> str:
    spelled = re.sub("[ -]", "_", value.strip().lower()) if isinstance(value, str) else ""
    if spelled in CATALOGUE:
        return spelled
    close = "".join(f" (did you mean {each}?)" for each in get_close_matches(spelled, CATALOGUE, 1, 0.75))
    names = [name for name, kind in CATALOGUE.items() if kind.applies_to(space)]
    raise InputError(
        f"{quoted(value.strip() if spelled else value)} is no quantity{close}; "
        f"choose from {', '.join(names)}. A Pauli string or a matrix is an observable (--observable)"
    )


def _built_in(kind: type[Quantity], space: Space, target: Array | None) -> Quantity:
    _require_defined(f"the {kind.name}", kind, space)
    if kind.needs_target and target is None:
        keyword = "target" if space.kind == Space.kind else "gate"
        raise InputError(f"the {kind.name} needs a {keyword}; give one with {keyword} (--{keyword})")
    return kind.on(space, target)


def _require_defined(called: str, kind: type[Quantity], space: Space) -> None:
    if not kind.applies_to(space):
        is_undivided = space == Space((space.dimension,)) and space.dimension > 3
        divide = ", or name the subsystems with dims (--dims)" * is_undivided
        reason = f": it needs {kind.needs}" if kind.needs else ""
        raise InputError(f"{called} is not defined for {space.description}{reason}; leave it out{divide}")
