"""The keywords of `load`, checked, and parsed where they come as text."""

import os
import re
import shlex
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Integral
from pathlib import Path
from typing import Any

from inregion.errors import InputError
from inregion.readers.messages import quoted

ROLES = (
    *("projector", "basis", "outcome", "count", "rate", "shots", "time", "background"),
    *("expectation", "probability", "qwp", "hwp"),
)
_LONGEST_REMEDY = 80
_CHOICES = {"circular": ("plus", "minus"), "plates": ("qwp-hwp", "hwp-qwp"), "bit_order": ("left", "right")}
_PURPOSES = {
    "conf": "a conf file belongs to Kwiat data, which these are not",
    "circular": "circular 'minus' defines R and L in a table of projectors or wave plates, "
    "but these data fix their own signs",
    "plates": "plates gives the order of the wave plates, but these data have no angles",
    "bit_order": "bit_order 'right' reverses outcomes such as 01 in a table or a dict, "
    "but these data fix their own order",
    "columns": "columns names the columns of a table, which these data are not",
}


@dataclass(frozen=True)
class Options:
    conf: Path | None = None
    circular: str = "plus"
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # the names for each role
    by: tuple[str, ...] = ()
    pool: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    plates: str = "qwp-hwp"
    bit_order: str = "left"
    calibration: Any = None
    qubits: tuple[int, ...] | None = None

    def refuse_all_but(self, *used: str) -> None:
        """An option that a layout does not use would silently do nothing."""
        defaults = Options()
        if self.calibration is not None:
            used += ("bit_order",)
        for name, purpose in _PURPOSES.items():
            if name not in used and getattr(self, name) != getattr(defaults, name):
                raise InputError(f"{purpose}; leave the option out")


def parse_options(**given: Any) -> Options:
    """None stands for the default."""
    parsers: dict[str, Callable[[Any], Any]]
    parsers = {"conf": as_path, "columns": _roles, "by": _names, "pool": _names, "ignore": _names}
    parsers |= {"qubits": _qubits, "calibration": lambda source: source}
    options: dict[str, Any] = {}
    for name, value in given.items():
        if name not in parsers | _CHOICES:
            raise TypeError(f"unexpected keyword argument {name!r}")
        if value is None:
            continue
        if name in _CHOICES and not (isinstance(value, str) and value in _CHOICES[name]):
            first, second = _CHOICES[name]
            raise InputError(f"{name} is {quoted(value)}; choose '{first}' or '{second}'")
        options[name] = parsers[name](value) if name in parsers else value
    return Options(**options)


def as_path(path: Any) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"{quoted(path)} is not the name of a file; give a path")
    # Unlike Path.expanduser, this leaves a name such as ~draft.csv alone.
    return Path(os.path.expanduser(path))  # noqa: PTH111


def spelled(keyword: str, value: str) -> str:
    """A remedy as both Python and the command line write it, whole, so that it can be pasted."""
    if len(value) > _LONGEST_REMEDY or not value.isprintable():
        return f"{keyword} (--{keyword})"
    return f"{keyword}={value!r} (--{keyword} {shlex.quote(value)})"


def _names(names: Any, separator: str = ",") -> tuple[str, ...]:
    if isinstance(names, str) or not isinstance(names, Iterable):
        names = str(names).split(separator)
    return tuple(name for name in (str(name).strip() for name in names) if name)


def _roles(columns: Any) -> dict[str, tuple[str, ...]]:
    if isinstance(columns, Mapping):
        pairs = list(columns.items())
    else:
        text = ",".join(_names(columns)) if not isinstance(columns, str) else columns
        pairs = [part.partition("=")[::2] for part in re.split(r",(?=[^,]*=)", text) if part.strip()]
    roles: dict[str, tuple[str, ...]] = {}
    for written, names in pairs:
        role = str(written).strip().lower()
        role = "count" if role == "counts" else role
        if role not in ROLES or not _names(names, "+"):
            raise InputError(
                f"columns holds {quoted(written)}; write role=NAME, as in 'basis=Setting,count=N', "
                f"where a role is one of {', '.join(ROLES)}"
            )
        roles[role] = roles.get(role, ()) + _names(names, "+")
    return roles


def _qubits(qubits: Any) -> tuple[int, ...]:
    if isinstance(qubits, str):
        listed = re.findall(r"[^\s,\[\]()]+", qubits)
    else:
        listed = list(qubits) if isinstance(qubits, Iterable) else [qubits]
    valid = all(
        isinstance(qubit, Integral | str) and re.fullmatch("[0-9]{1,6}", str(qubit)) for qubit in listed
    )
    if not listed or not valid or len(set(map(int, listed))) < len(listed):
        raise InputError(
            f"qubits is {quoted(qubits)}; list different qubits, numbered from 0 on the left, as in 0,2"
        )
    return tuple(map(int, listed))
