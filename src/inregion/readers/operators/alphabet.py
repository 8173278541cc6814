"""The user's own labels for one party: each names a ket, or a basis as the list of its outcomes' kets."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.limits import MAX_DIMENSION
from inregion.readers.messages import quoted, within
from inregion.readers.parsing.literals import is_literal, parse_literal
from inregion.readers.parsing.numerals import number_array
from inregion.readers.parsing.text import plain, read_text

_FORM = 'JSON such as {"p01": [1, 1, 0]} for a ket, or {"X/2": [[1, "1j"], [1, "-1j"]]} for a basis'
_ROUNDING = 5e-3  # of an overlap: kets are often written to three digits
_MARKS = re.compile(r"""[\s,;_⊗|/:'"()\[\]>⟩-]""")  # may stand between and around labels
_LONGEST_CELL = 400


@dataclass(frozen=True, eq=False)
class Alphabet:
    kets: Mapping[str, Array]  # of unit length: (d,) for a projector, and (d, d) for a basis, a ket a row

    @cached_property
    def levels(self) -> int:
        return len(next(iter(self.kets.values())))

    @cached_property
    def level_names(self) -> tuple[str, ...]:
        """The labels of |0⟩, |1⟩ and so on, if each has one that is more than its number."""
        named = {
            int(np.abs(ket).argmax()): label
            for label, ket in reversed(list(self.kets.items()))
            if ket.ndim == 1 and np.count_nonzero(ket) == 1 and label.isprintable() and " " not in label
        }
        names = tuple(named[level] for level in sorted(named))
        return names if len(names) == self.levels and names != tuple(map(str, sorted(named))) else ()

    def names_basis(self, label: str) -> bool:
        return self.kets[label].ndim == 2

    def split(self, cell: str) -> tuple[str, ...]:
        """The label of each party. Empty unless the cell can be read in exactly one way."""
        if cell in self.kets:
            return (cell,)
        if len(cell) > _LONGEST_CELL:
            return ()
        readings: dict[int, set[tuple[str, ...]]] = {len(cell): {()}}  # of the cell from each place on
        for start in reversed(range(len(cell))):
            found = {
                (cell[start:end], *rest)
                for end in (start + length for length in self._lengths)
                if end <= len(cell) and cell[start:end] in self.kets
                for rest in readings[end]
            }
            if not found and _MARKS.match(cell[start]) and not re.match(r"-\d", cell[start:] * (not start)):
                found = readings[start + 1]
            readings[start] = set(sorted(found)[:2])
        return readings[0].pop() if len(readings[0]) == 1 else ()

    @cached_property
    def _lengths(self) -> set[int]:
        return set(map(len, self.kets))


def read_alphabet(source: Any) -> Alphabet:
    """From a path or a dict."""
    with within(f"the alphabet {source}" if isinstance(source, Path) else "the alphabet"):
        if isinstance(source, Path):
            text = read_text(source, _FORM)
            source = parse_literal(text) if is_literal(text) else None
        if not isinstance(source, Mapping) or not source:
            raise InputError(f"it names no labels; give {_FORM}")
        kets: dict[str, Array] = {}
        for written, value in source.items():
            label = plain(str(written)).strip()
            with within(f"label {quoted(label)}"):
                if not label or label in kets:
                    raise InputError("it is empty or given twice; give each label a name of its own")
                kets[label] = _unit_kets(number_array(value))
                first = next(iter(kets))
                if len(kets[label]) != len(kets[first]):
                    raise InputError(
                        f"its kets have length {len(kets[label])}, but those of {quoted(first)} have length "
                        f"{len(kets[first])}; give every ket one amplitude for each level"
                    )
        return Alphabet(kets)


def _unit_kets(kets: Array) -> Array:
    if kets.ndim not in (1, 2) or not 2 <= kets.shape[-1] <= MAX_DIMENSION:
        raise InputError(f"this is no ket of length 2 to {MAX_DIMENSION}, nor a list of them; give {_FORM}")
    largest = np.abs(kets).max(axis=-1, keepdims=True)
    if not largest.all():
        raise InputError("a ket is zero; correct it")
    kets = kets / largest
    kets /= np.linalg.norm(kets, axis=-1, keepdims=True)
    if kets.ndim == 1:
        return kets
    if len(kets) != kets.shape[1]:
        raise InputError(
            f"a basis of kets of length {kets.shape[1]} has as many orthogonal kets, and not {len(kets)}; "
            "list them all, or give each ket a label of its own"
        )
    overlaps = np.abs(kets.conj() @ kets.T - np.eye(len(kets)))
    if overlaps.max() > _ROUNDING:
        first, second = sorted(np.unravel_index(overlaps.argmax(), overlaps.shape))
        raise InputError(
            f"the kets of the outcomes {first} and {second} are not orthogonal; correct them, or give each "
            "ket a label of its own"
        )
    left, _, right = np.linalg.svd(kets)
    return left @ right  # the nearest basis that is exactly orthonormal
