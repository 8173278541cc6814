"""Numbers as people and programs write them."""

import cmath
import re
from collections.abc import Iterable, Sequence
from numbers import Number
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.limits import MAX_COPIES
from inregion.readers.messages import quoted

_UNSIGNED = r"(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?:e[+-]?[0-9]++)?"
_IMAGINARY = rf"(?:[ij]\*?{_UNSIGNED}|{_UNSIGNED}\*?[ij]|[ij])"
COMPLEX = re.compile(rf"[+-]?(?:{_IMAGINARY}|{_UNSIGNED}(?: *+[+-] *+{_IMAGINARY})?)", re.IGNORECASE)

_DECIMAL = {
    mark: re.compile(rf"[+-]?{_UNSIGNED}".replace(r"\.", f"[{mark}]"), re.IGNORECASE) for mark in ".,"
}
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9][0-9]{{0,2}}([ '{other}])(?:[0-9]{{2,3}}\1)*[0-9]{{3}}(?:[{mark}][0-9]*)?")
    for mark, other in (".,", ",.")
}


class Exact(str):
    """A number that a program held as a number, so that its point cannot separate thousands."""


def readings(cell: str) -> dict[str, float]:
    """The cell's value under each decimal mark that makes it a real number."""
    if isinstance(cell, Exact) or (cell.isascii() and cell.isdigit()):
        return dict.fromkeys(".,", float(cell))
    return {
        mark: float(re.sub(f"[ '{other}]", "", cell).replace(mark, "."))
        for mark, other in (".,", ",.")
        if _DECIMAL[mark].fullmatch(cell) or _GROUPED[mark].fullmatch(cell)
    }


def rough_values(cells: Sequence[str]) -> Array:
    """Values that are good enough to tell what a column is; NaN for a cell that is no number."""
    try:
        values = np.array([float(cell.replace("_", "?")) for cell in cells])
    except ValueError:
        values = np.array([min(readings(cell).values(), key=abs, default=np.nan) for cell in cells])
    return np.where(np.abs(values) < 1e100, values, np.nan)


def is_number(cell: str) -> bool:
    return bool(COMPLEX.fullmatch(cell.strip("()").replace(",", ".")) or readings(cell))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that cells such as 12.5 or 1,234,567 prove, if they all agree."""
    proven = {
        mark for cell in cells if not cell.isdigit() and len(found := readings(cell)) == 1 for mark in found
    }
    return proven.pop() if len(proven) == 1 else None


def number_in_table(cell: str, mark: str | None) -> complex:
    """A cell of a table, in which a comma or a point may be a decimal mark or may group thousands."""
    found = readings(cell)
    if not found:
        return number(cell.replace(",", ".") if is_number(cell) else cell)
    if mark in found:
        return number(found[mark])
    low, high = min(found.values(), key=abs), max(found.values(), key=abs)
    if low != high:
        raise InputError(
            f"{quoted(cell)} is ambiguous: its mark may separate thousands or decimals; "
            f"write {high:.0f} or {low:.4f}"
        )
    return number(low)


def number(value: Any) -> complex:
    """A finite number, or text such as 3, 1e3, 0.7j, (1+2i) or -i0.7."""
    if value is None or isinstance(value, str):
        text = (value or "").strip().removeprefix("(").removesuffix(")").lower()
        if not text:
            raise InputError("a number is missing; fill it in, with 0 where nothing was counted")
        if COMPLEX.fullmatch(text):
            text = re.sub("[ *]", "", text).replace("i", "j")
            value = complex(re.sub("j(.+)", r"\1j", text))
    if isinstance(value, bool) or not isinstance(value, Number):
        raise InputError(f"{quoted(value)} is not a number; write a plain one, such as 137 or 0.707")
    if (isinstance(value, int) and value.bit_length() > 300) or not cmath.isfinite(value):  # type: ignore[arg-type]
        raise InputError("a number is infinite, undefined or too large; correct it")
    return complex(value)  # type: ignore[call-overload]


def count(value: Any) -> float:
    amount = number(value)
    if amount.imag:
        raise InputError(f"the count {amount:g} is complex; check the order of the columns")
    if amount.real < 0:
        raise InputError(
            f"the count {amount.real:g} is negative; give the raw counts, with no background subtracted"
        )
    if amount.real > MAX_COPIES:
        raise InputError(f"the count {amount.real:g} exceeds the limit of {MAX_COPIES:g}; check its unit")
    return amount.real


def number_array(values: Any) -> Array:
    """Nested lists of what `number` reads, as a complex array."""
    values = values.tolist() if isinstance(values, np.ndarray) else values
    if not isinstance(values, list | tuple):
        return np.array(number(values))
    try:
        parts = [number_array(value) for value in values]
        return np.array(parts, complex)
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError("the lists have mixed dimensions; make every row the same length") from None
