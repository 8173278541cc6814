"""A ket as physicists write it, such as HH+iVV or (|00⟩ − |11⟩)/√2. The text is parsed, never executed."""

import re
from functools import reduce
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.messages import quoted
from inregion.readers.operators.qubits import POLARISATIONS
from inregion.spaces.space import Space

# R and L are left out: laboratories disagree on their sign.
_LETTERS = {letter: POLARISATIONS[letter] for letter in "HVDA"} | {"+": (1, 1), "-": (1, -1)}
_CONSTANTS = {"I": 1j, "J": 1j, "PI": np.pi, "Π": np.pi}
_FUNCTIONS = {"SQRT": np.sqrt, "√": np.sqrt, "EXP": np.exp}
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:E[+-]?[0-9]+)?"
_TOKEN = re.compile(rf"\|[^|>]*>|SQRT|EXP|PI|[HVDARL]+|{_NUMBER}|[IJΠ√()*/+-]")
_ENDS_A_TERM = ("+", "-", ")", "")
_FORM = "write it as in HH+iVV, 0.8*00-0.6i*11 or |01>+exp(i*pi/4)*|10>"


def looks_like_ket(text: str) -> bool:
    spelled = _spelled(text)
    return "|" in spelled or (bool(spelled.strip()) and not _TOKEN.sub("", spelled).strip())


def read_ket(text: str, space: Space) -> Array:
    """The amplitudes (D,), of any norm."""
    spelled = _spelled(text)
    if stray := _TOKEN.sub("", spelled).strip():
        raise InputError(f"{quoted(stray)} has no meaning in a ket; {_FORM}")
    try:
        with np.errstate(all="ignore"):
            ket = _Parser(_TOKEN.findall(spelled), space).whole()
    except RecursionError:
        raise InputError(f"its brackets are nested too deeply; {_FORM}") from None
    if not np.isfinite(ket).all():
        raise InputError("an amplitude is not finite; check for a division by zero")
    if not np.abs(ket).max() > 1e-14:
        raise InputError("its amplitudes are all zero; check the signs")
    return ket


def _spelled(text: str) -> str:
    return text.upper().translate(str.maketrans("−⟩〉·×", "->>**"))


class _Parser:
    """Sums of products, whose factors are complex numbers and kets (D,)."""

    def __init__(self, tokens: list[str], space: Space) -> None:
        self.ahead, self.space = ["", *reversed(tokens)], space
        self.has_brackets = any(token.startswith("|") for token in tokens)

    def whole(self) -> Array:
        value = self._sum(may_be_ket=True)
        if self.ahead[-1]:
            raise InputError(f"a bracket is closed that was never opened; {_FORM}")
        if not np.ndim(value):
            raise self._without_label()
        return value

    def _sum(self, may_be_ket: bool) -> Any:
        terms: list[Any] = []
        while not terms or self.ahead[-1] in ("+", "-"):
            is_negative = self._take("+", "-") == "-"
            term = self._product(may_be_ket)
            terms.append(0 - term if is_negative else term)
        if len(set(map(np.ndim, terms))) > 1:
            raise self._without_label()
        return sum(terms)

    def _product(self, may_be_ket: bool) -> Any:
        value = self._factor(may_be_ket)
        while self.ahead[-1] not in _ENDS_A_TERM:
            divides = self._take("*", "/") == "/"
            factor = self._factor(may_be_ket and not divides and not np.ndim(value))
            value = value / factor if divides else value * factor
        return value

    def _factor(self, may_be_ket: bool) -> Any:
        token = self.ahead.pop() if self.ahead[-1] else ""
        if token == "(":
            value = self._sum(may_be_ket)
            if not self._take(")"):
                raise InputError(f"a bracket is never closed; {_FORM}")
            return value
        if token in _FUNCTIONS:
            return _FUNCTIONS[token](self._factor(may_be_ket=False))
        if token in _CONSTANTS:
            return np.complex128(_CONSTANTS[token])
        if re.fullmatch(_NUMBER, token):
            # Bare digits are a label if they end a term, and there is one for each subsystem.
            fits = token.isdigit() and len(token) == len(self.space.dims) and self.ahead[-1] in _ENDS_A_TERM
            is_label = fits and may_be_ket and not self.has_brackets
            return self._ket(token) if is_label else np.complex128(float(token))
        if token in ("*", "/", *_ENDS_A_TERM):
            raise InputError(
                f"something is missing {f'before {token!r}' if token else 'at the end'}; {_FORM}"
            )
        if not may_be_ket:
            raise InputError(
                f"{quoted(token)} stands where a number belongs; give each term one label, and {_FORM}"
            )
        return self._ket(token.strip("|>").strip())

    def _ket(self, label: str) -> Array:
        dims = self.space.dims
        parts = re.findall(r"[^\s,]+" if "," in label or len(dims) == 1 else r"\S", label)
        if len(parts) != len(dims):
            raise InputError(
                f"the label {quoted(label)} does not fit {self.space.description}; give one letter or digit "
                "for each subsystem, or name other subsystems with dims (--dims)"
            )
        return reduce(np.kron, map(_level, parts, dims)).astype(complex)

    def _take(self, *wanted: str) -> str:
        return self.ahead.pop() if self.ahead[-1] in wanted else ""

    def _without_label(self) -> InputError:
        return InputError(
            f"a term has no label that fits {self.space.description}; end each with one letter or digit for "
            f"each subsystem, and {_FORM}"
        )


def _level(name: str, levels: int) -> Array:
    if name in map(str, range(levels)):
        return np.eye(levels)[int(name)]
    if levels == 2 and name in _LETTERS:
        return np.array(_LETTERS[name]) / np.linalg.norm(_LETTERS[name])
    if levels == 2 and name in ("R", "L"):
        raise InputError("laboratories disagree on the sign of R and L; write the ket in H and V, as in H+iV")
    known = "0, 1, H, V, D or A" if levels == 2 else f"a number from 0 to {levels - 1}"
    raise InputError(f"{quoted(name)} is no level of a subsystem of {levels} levels; use {known}")
