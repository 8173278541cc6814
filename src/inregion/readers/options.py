"""The keywords of `load`, checked, and parsed where they come as text."""

import os
import re
import shlex
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from numbers import Integral
from pathlib import Path
from typing import Any

from inregion.errors import InputError
from inregion.limits import MAX_COPIES
from inregion.readers.messages import quoted
from inregion.readers.operators.alphabet import Alphabet, read_alphabet

ROLES = (
    *("projector", "basis", "outcome", "count", "rate", "shots", "time", "background"),
    *("expectation", "probability", "qwp", "hwp", "singles", "window"),
)
INPUT = "input"  # a further role, in the tables of a process
ALL_OTHERS = "*"  # as a name in `ignore`
ANY_NUMBER = "N"  # in a remedy, for a number that only the user knows
NUMBERS = ("shots", "calibration_shots", "mean_of")
_LONGEST_REMEDY = 240
_CHOICES = {"circular": ("plus", "minus"), "plates": ("qwp-hwp", "hwp-qwp"), "bit_order": ("left", "right")}
_PURPOSES = {
    "conf": "a conf file belongs to Kwiat data, which these are not",
    "circular": "circular 'minus' defines R and L in a table of projectors or wave plates, "
    "but these data fix their own signs",
    "plates": "plates gives the order of the wave plates, but these data have no angles",
    "bit_order": "bit_order 'right' reverses outcomes such as 01 in a table or a dict, "
    "but these data fix their own order",
    "columns": "columns names the columns of a table, which these data are not",
    "alphabet": "alphabet defines the labels of a table or a dict of counts, which these data do not have",
    "labels": "labels names the rows of a table of numbers, which these data are not",
    "shots": "shots belongs to a table or a dict of probabilities or expectation values, which these are not",
    "at": "at names a place inside JSON or a sheet of a workbook, and these data are neither",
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
    alphabet: Alphabet | None = None
    labels: tuple[str, ...] = ()
    shots: int | None = None
    calibration_shots: int | None = None
    mean_of: int | None = None
    at: str | None = None
    dims: tuple[int, ...] | None = None
    process: bool = False
    lossy: bool = False
    input_alphabet: Alphabet | None = None  # `alphabet` again, which may turn out to be for the inputs alone
    # For `remedies.py`: the keywords of the offer that is being tried, and those of each offer that was made.
    pasted: Mapping[str, str] = field(default_factory=dict)
    offered: dict[str, dict[str, str]] = field(default_factory=dict)

    @property
    def ignored(self) -> tuple[str, ...]:
        """The columns that are left out by name."""
        return tuple(name for name in self.ignore if name != ALL_OTHERS)

    def offer(self, **keywords: str) -> str:
        """A remedy as both Python and the command line write it, with what was given before."""
        roles = _roles(keywords.get("columns", ""))
        kept = [f"{role}={'+'.join(names)}" for role, names in self.columns.items() if role not in roles]
        earlier = {"columns": kept, "ignore": self.ignore, "pool": self.pool, "by": self.by}
        whole = {
            **self._pasted_beside(keywords),
            **{key: ",".join([*earlier.get(key, ()), new]) for key, new in keywords.items()},
        }
        whole = {key: re.sub(r"[\t\n\r]", " ", value) for key, value in whole.items()}
        if any(len(value) > _LONGEST_REMEDY or not value.isprintable() for value in whole.values()):
            return " and ".join(f"{key} (--{key})" for key in keywords)
        python = ", ".join(
            f"{key}={value if key in NUMBERS else repr(value)}" for key, value in whole.items()
        )
        flags = " ".join(
            f"--{key.replace('_', '-')}{'=' if value.startswith('-') else ' '}{shlex.quote(value)}"
            for key, value in whole.items()
        )
        self.offered[f"{python} ({flags})"] = whole
        return f"{python} ({flags})"

    def _pasted_beside(self, keywords: Mapping[str, str]) -> dict[str, str]:
        """What was tried, less the role of a column that these keywords put to another use."""
        names = {keywords.get(key) for key in ("ignore", "pool", "by")}
        roles = [
            each for each in self.pasted.get("columns", "").split(",") if each.partition("=")[2] not in names
        ]
        return {
            key: value for key, value in (dict(self.pasted) | {"columns": ",".join(roles)}).items() if value
        }

    def refuse_all_but(self, *used: str) -> None:
        """An option that a layout does not use would silently do nothing."""
        defaults = Options()
        if self.calibration is not None:
            used += ("bit_order",)
        if "columns" in used:  # a table
            used += ("labels", "shots")
        for name, purpose in _PURPOSES.items():
            if name not in used and getattr(self, name) != getattr(defaults, name):
                raise InputError(f"{purpose}; leave the option out")


def parse_options(**given: Any) -> Options:
    """None stands for the default."""
    parsers: dict[str, Callable[[Any], Any]]
    parsers = {"conf": as_path, "columns": _roles, "by": _names, "pool": _names, "ignore": _names}
    parsers |= {"qubits": _qubits, "calibration": lambda source: source, "alphabet": _alphabet}
    parsers |= {"labels": _labels, "at": str, "dims": _dims}
    parsers |= {name: partial(_switch, name) for name in ("process", "lossy")}
    parsers |= {name: partial(_number, name) for name in NUMBERS}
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
    if "calibration_shots" in options and "calibration" not in options:
        raise InputError("calibration_shots belongs to a calibration; give one, or leave the option out")
    if options.get("lossy") or options.get("process"):
        options |= {"process": True, "input_alphabet": options.get("alphabet")}
    return Options(**options)


def as_path(path: Any) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"{quoted(path)} is not the name of a file; give a path")
    # Unlike Path.expanduser, this leaves a name such as ~draft.csv alone.
    return Path(os.path.expanduser(path))  # noqa: PTH111


def _alphabet(source: Any) -> Alphabet:
    return read_alphabet(as_path(source) if isinstance(source, str | os.PathLike) else source)


def _number(name: str, value: Any) -> int:
    with suppress(TypeError, ValueError, OverflowError):
        if not isinstance(value, bool) and float(value).is_integer() and 1 <= float(value) <= MAX_COPIES:
            return int(float(value))
    raise InputError(f"{name} is {quoted(value)}; give a whole number of 1 or more")


def _switch(name: str, value: Any) -> bool:
    if not isinstance(value, Hashable) or value not in (True, False):
        raise InputError(f"{name} is {quoted(value)}; give True or False")
    return bool(value)


def _dims(dims: Any) -> tuple[int, ...]:
    levels = _names(dims.strip("[]() ") if isinstance(dims, str) else dims, r"[\s,xX×*]+")
    if not levels or not all(re.fullmatch("[0-9]{1,6}", each) and int(each) > 1 for each in levels):
        raise InputError(f"dims is {quoted(dims)}; give the levels of each subsystem, 2 or more, as in 3,3")
    return tuple(map(int, levels))


def _labels(labels: Any) -> tuple[str, ...]:
    if found := _names(labels, r"[,;\n]" if re.search("[,;]", str(labels)) else r"\s"):
        return found
    raise InputError("labels is empty; list the projectors or bases in their order, as in HH,HV,VH,VV")


def _names(names: Any, separator: str = ",") -> tuple[str, ...]:
    """The separator is a pattern."""
    if isinstance(names, str) or not isinstance(names, Iterable):
        names = re.split(separator, str(names).strip())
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
        role = {"counts": "count", "inputs": INPUT}.get(role, role)
        given = _names(names, r"(?<=.)\+(?=[^+])")  # a name may end in a sign, as Phi+ does
        if role not in (*ROLES, INPUT) or not given:
            raise InputError(
                f"columns holds {quoted(written)}; write role=NAME, as in 'basis=Setting,count=N', "
                f"where a role is one of {', '.join((*ROLES, INPUT))}"
            )
        earlier = roles.get(role, ())  # which a remedy repeats, if it is pasted behind the earlier flags
        roles[role] = given if set(earlier) <= set(given) else earlier + given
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
