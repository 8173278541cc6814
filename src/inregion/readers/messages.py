"""How the readers say where a fault lies, and what they left unread."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from inregion.errors import InputError

WARNING = "Warning: "  # begins a convention that casts doubt on the result
RECIPES = "the pandas recipes in docs/formats.md"
ONE_SETTING = "All outcomes were counted at one common, unknown rate."
NO_INPUTS = "process, lossy and gate need the input state of every count, but these data have no inputs"
AS_PROCESS = "read it as one gate with process=True (--process), or name the gate (--gate)"

_CORRECTION = re.compile(
    r"accident|background|dark|effici|crosstalk|intensit|power|weight|window"
    r"|duration|exposure|second|time(?!.?stamp)|^settings$",
    re.IGNORECASE,
)


@contextmanager
def within(place: object) -> Iterator[None]:
    """Put the place (a file, a line, an entry) in front of any `InputError` of the block."""
    try:
        yield
    except InputError as error:
        if isinstance(place, Path) and str(error).startswith(f"{place} "):  # storage names its files itself
            raise
        raise InputError(f"{place}: {error}") from None


@contextmanager
def unless_damaged(kind: str) -> Iterator[None]:
    """Wrap a library's parser: on a damaged file these raise exceptions of nearly every class."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"this {kind} is damaged or cut short; copy or save it again") from error


def quoted(value: object) -> str:
    """A piece of the input, short and on one line."""
    text = str(value)
    shown = repr(text if len(text) <= 30 else text[:30] + "…")
    if "\N{REPLACEMENT CHARACTER}" in text:
        return f"{shown} (in an unknown code page: save the file as UTF-8)"
    return shown


def listed(values: Iterable[object], most: int = 8) -> str:
    shown = list(values)
    return ", ".join(map(quoted, shown[:most])) + f" and {len(shown) - most} more" * (len(shown) > most)


def unused(kind: str, names: Iterable[object]) -> tuple[str, ...]:
    """The sentence on parts that were not read. One that may change the likelihood is refused instead."""
    parts = [str(name) for name in names]
    for name in filter(_CORRECTION.search, parts):
        raise InputError(
            f"the {kind} {quoted(name)} may change the result, but is not one that inregion applies; "
            "check its spelling, or build it into the effects of an .npz file"
        )
    return not_used(kind, parts)


def assumed_qubits(dimension: int) -> tuple[str, ...]:
    """The sentence on effects that are written out, where their dimension could be that of several qubits."""
    said = (
        f"The {dimension} levels are taken as {dimension.bit_length() - 1} qubits. If they are something "
        f"else, say so, as with dims=[{dimension}] (--dims {dimension})."
    )
    return (said,) * (dimension > 2 and dimension.bit_count() == 1)


def not_used(kind: str, names: list[str]) -> tuple[str, ...]:
    return (f"Not used: the {kind}{'s' * (len(names) > 1)} {listed(names)}.",) if names else ()
