"""Text that looks like Python assignments. It is matched against patterns and never executed."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.messages import quoted, within
from inregion.readers.parsing.numerals import COMPLEX, number, number_array

_MOST_CELLS = 2**21  # the 3⁸ bases of eight qubits fit
_USED = {"tomoinput", "intensity", "nqubits", "ndetectors", "crosstalk", "efficiency", "window"}
_USED |= {"dodriftcorrection", "doaccidentalcorrection"}
# These steer that package's own fit, and say nothing about the counts.
_FIT_OPTIONS = {"bellstate", "getbellsettings", "doerrorestimation", "usederivative", "method", "beta"}
_FIT_OPTIONS |= {"rhostart", "startingmatrix", "ftol", "xtol", "gtol", "maxfev", "minimizerkwargs"}
_FIT_OPTIONS |= {"nmeasurementsperqubit"}
_SWITCH = dict.fromkeys(("1", "yes", "y", "true", "t"), True) | dict.fromkeys(
    ("0", "no", "n", "false", "f"), False
)

_IGNORED = re.compile(r"[#%].*|^\[[a-z_]{2,}\] *$|, *+dtype *= *[\w.'\"]+", re.MULTILINE)
_TARGET = re.compile(r"(?:^|;)([^=;\n]*+)=", re.MULTILINE)
_NAME = re.compile(r"conf(?:\.(\w+)|\[['\"“](\w+)['\"”]\])|(\w+)", re.IGNORECASE)
_WRAPPER = re.compile(r"\b(?:np\.|numpy\.)?(?:array|complex128|float64|int64) *\(|[();\\]", re.IGNORECASE)
_FILLED = re.compile(r"(?:np|numpy)\.(ones|eye|identity)\([0-9]+\)")
_TOKEN = re.compile(rf"\n|\[|\]|,|{COMPLEX.pattern}(?![^\s,\]])|[^\s,\[\]]+", re.IGNORECASE)


@dataclass(frozen=True)
class Assignment:
    name: str  # as written
    text: str  # of the value
    line: int
    file: str  # " of conf.txt", or empty in the data file

    @property
    def place(self) -> str:
        return f"line {self.line}{self.file}: {self.name}"

    def switch(self) -> bool:
        word = self.text.strip(" \t\n;'\"“”").lower()
        if word not in _SWITCH:
            raise InputError(f"{self.place}: {quoted(word)} is neither on nor off; write 1 or 0")
        return _SWITCH[word]

    def array(self) -> Array:
        if filled := _FILLED.fullmatch(_bare(self.text)):
            return np.ones(1) if filled[1] == "ones" else np.eye(2)  # either means "none" at any size
        value, _ = self.nested()
        with within(self.place):
            return number_array(value)

    def nested(self) -> tuple[Any, list[int]]:
        """The number or nested lists of numbers, and the line on which each inner list begins."""
        _check_cells(max(map(self.text.count, ",[")))
        stack: list[list[Any]] = [[]]
        line, row_lines, previous, cells = self.line, [], ",", 0
        parsed = cache(number)  # a few kets and small counts fill most cells
        for match in _TOKEN.finditer(_WRAPPER.sub(" ", self.text)):
            token = match[0]
            if token == "\n":
                line += 1
                continue
            try:
                if token == "[" and len(stack) < 4:
                    stack[-1].append([])
                    stack.append(stack[-1][-1])
                    row_lines += [line] * (len(stack) == 3)
                elif token == "]" and len(stack) > 1:
                    stack.pop()
                elif token != "," or previous in "[,":
                    stack[-1].append(parsed(token.strip(",")))
                    _check_cells(cells := cells + 1)
            except InputError as error:
                raise InputError(f"line {line}{self.file}: {self.name}: {error}") from None
            previous = token
        if len(stack) > 1 or len(stack[0]) != 1:
            raise InputError(f"{self.place}: expected one number or list; check the brackets")
        return stack[0][0], row_lines


def is_assignments(text: str) -> bool:
    pattern = r"(?:^|;)[ \t]*+(?:tomo_input[ \t]*+=|conf[ \t]*+[.\[])"
    return re.search(pattern, text, re.MULTILINE | re.IGNORECASE) is not None


def parse(text: str, file: str = "", earlier: dict[str, Assignment] | None = None) -> dict[str, Assignment]:
    """The assignments that bear on the counts, by lower-case name without underscores."""
    found = dict(earlier or {})
    line = 1
    title, *parts = _TARGET.split(_IGNORED.sub("", text))
    line += title.count("\n")
    if not parts:
        raise InputError(f"line 1{file}: no assignment was found; write lines such as conf['NQubits'] = 2")
    for target, value in zip(parts[::2], parts[1::2], strict=True):
        match = _NAME.fullmatch("".join(target.split()))
        name = match[match.lastindex or 0] if match else target.strip()
        key = name.lower().replace("_", "")
        if key in _USED:
            new = Assignment(name, value, line, file)
            if _bare(found.setdefault(key, new).text) != _bare(value):
                raise InputError(
                    f"{new.place}: line {found[key].line}{found[key].file} sets it otherwise; keep one"
                )
        elif key not in _FIT_OPTIONS:
            raise InputError(
                f"line {line}{file}: {quoted(name)} is not a setting that inregion can apply; "
                "check its spelling or remove the line"
            )
        line += value.count("\n")
    return found


def _check_cells(cells: int) -> None:
    if cells > _MOST_CELLS:
        raise InputError(f"the list exceeds the limit of {_MOST_CELLS:,} cells; add up repeated rows")


def _bare(text: str) -> str:
    return "".join(text.split()).rstrip(";")
