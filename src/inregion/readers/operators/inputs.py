"""The input states of a process, as laboratories spell them: `0+i`, `|H,D⟩`, `Z+X-`, `ZpYm`."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.messages import listed, quoted
from inregion.readers.operators.alphabet import Alphabet
from inregion.readers.operators.qubits import POLARISATIONS

Word = tuple[str, ...]  # the name of each party's state
_KETS = dict(zip(("0", "1", "+", "-", "+i", "-i"), POLARISATIONS.values(), strict=True))
_ON_AXES = dict(zip(((axis, sign) for axis in "zxy" for sign in "+-"), _KETS, strict=True))
_SIGNS = {"+": ("+", "p", "plus"), "-": ("-", "m", "minus")}
_COMMON = (
    {name: name for name in ("0", "1", "+", "-")}
    | {letter.lower(): letter for letter in POLARISATIONS}
    | {"zero": "0", "one": "1"}
    | {word: sign for sign, words in _SIGNS.items() for word in words}
    | {axis + word: name for (axis, sign), name in _ON_AXES.items() for word in _SIGNS[sign]}
    | {sign + axis: name for (axis, sign), name in _ON_AXES.items()}
)
_SUMS = {
    gap.join((first, name, second)): name
    for first, second in ("01", "hv")
    for name in ("+", "-", "+i", "-i")
    for gap in ("", " ")
}
# Each maps a spelling to its name. A column has only one, or +i could be one qubit as well as two.
_VOCABULARIES = (
    *(
        _COMMON | {form.format(word): f"{sign}i" for sign, words in _SIGNS.items() for word in words}
        for form in ("{}i", "{}j", "i{}")
    ),
    _COMMON | {"i": "+i", "-i": "-i"},
    _COMMON | _SUMS,
)
_UNSIGNED = {mark + axis: name for (axis, sign), name in _ON_AXES.items() for mark in (sign, sign.strip("+"))}
_TRIMMINGS = re.compile(
    r"^=|^(?:input|prep(?:ar(?:ed|ation))?|in)(?:[ _]?state)?[ _=:]++|(?<=^[01])\.0+$|(?<=^[01]{2})\.0+$"
    r"|/ ?(?:√ ?2|sqrt ?\(?2\)?)"
)
_MARKS = re.compile(r"""[\s,;_⊗|/:'"()\[\]>⟩〉]+""")  # may stand between and around the parties
_LONGEST_CELL, _SAMPLE = 100, 300


@dataclass(frozen=True)
class Spelled:
    """The different cells of a column of inputs."""

    words: Sequence[Word]  # empty for a cell that cannot be read
    faults: Sequence[str]  # why not, or ""
    is_padded: bool = False  # with zeros that a spreadsheet took off

    @property
    def parties(self) -> int:
        return max(map(len, self.words), default=0)

    @property
    def names(self) -> set[str]:
        return {name for word in self.words for name in word}


def named_kets(circular: str) -> dict[str, Array]:
    """Of unit length."""
    sign = np.conj if circular == "minus" else np.asarray
    kets = {name: sign(ket) for name, ket in POLARISATIONS.items()} | _KETS
    return {name: np.asarray(ket) / np.linalg.norm(ket) for name, ket in kets.items()}


def own_kets(alphabet: Alphabet | None, cells: Sequence[str]) -> Alphabet | None:
    """The kets of the alphabet, if the cells are written in it."""
    if alphabet is None or (alphabet.levels == 2 and not any(map(alphabet.split, cells[:_SAMPLE]))):
        return None
    kets = {label: ket for label, ket in alphabet.kets.items() if ket.ndim == 1}
    if not kets:
        raise InputError(
            "every label of the alphabet is a basis, which does not say what was prepared; give each input "
            'a label of its own with its ket, as in "p01": [1, 1, 0]'
        )
    return Alphabet(kets)


def is_input(cell: str) -> bool:
    return any(_readings(cell, number) for number in range(len(_VOCABULARIES)))


def spelled(cells: Sequence[str], own: Alphabet | None = None) -> Spelled:
    """The cells are read together, since they tell the spelling and the number of parties of each."""
    readings = [{word for word in [own.split(cell)] if word} for cell in cells] if own else _best(cells)
    parties = _most_common_length(readings)[1]
    fitting = [[word for word in each if len(word) == parties] for each in readings]
    words = [each[0] if len(each) == 1 else () for each in fitting]
    are_joined = not any(re.search("[01][^01+i-]+[01]", cell) for cell in cells)
    whole, faults, is_padded = set(words), [""] * len(cells), False
    for at, cell in enumerate(cells):
        if words[at]:
            continue
        digits = re.fullmatch(r"([01]+)(?:\.0+)?", cell)
        if (
            digits
            and len(digits[1]) < parties
            and are_joined
            and (not own or {"0", *digits[1]} <= own.kets.keys())
        ):
            padded = tuple(digits[1].zfill(parties))
            faults[at] = _doubt_on_zeros(cell, padded, whole)
            words[at], is_padded = () if faults[at] else padded, True
        else:
            faults[at] = _fault(cell, readings[at], parties, own)
    return Spelled(words, faults, is_padded)


def _best(cells: Sequence[str]) -> list[set[Word]]:
    """The readings in the vocabulary that makes sense of the most cells."""
    sample = cells[:_SAMPLE]
    if all(re.fullmatch(r"[A-Z01](?: ?- ?[A-Z01])+", cell) for cell in sample):
        sample = (cells := [cell.replace("-", " ") for cell in cells])[:_SAMPLE]
    # Without -Z among them, X and Y are more likely pulses or bases than eigenstates.
    numbers = range(len(_VOCABULARIES) + any("-z" in cell.lower() for cell in sample))
    best = max(numbers, key=lambda number: _most_common_length([_readings(one, number) for one in sample])[0])
    return [_readings(cell, best) for cell in cells]


def _most_common_length(readings: Sequence[Collection[Word]]) -> tuple[int, int]:
    """How many cells can be read with it, and the length."""
    lengths = Counter(length for each in readings for length in {*map(len, each)})
    return max(((cells, length) for length, cells in lengths.items()), default=(0, 0))


@lru_cache(maxsize=2**12)
def _readings(cell: str, vocabulary: int) -> set[Word]:
    """Marks divide the parties, unless they stand inside a name, as in plus_i."""
    if len(cell) > _LONGEST_CELL:
        return set()
    names, parts = (*_VOCABULARIES, _UNSIGNED)[vocabulary], _MARKS.split(_TRIMMINGS.sub("", cell.lower()))
    return (_split(" ".join(parts), names) or _split("".join(parts), names)) - {()}


def _split(text: str, names: Mapping[str, str]) -> set[Word]:
    """At most two readings of each length."""
    from_here: dict[int, set[Word]] = {len(text): {()}}
    for start in reversed(range(len(text))):
        found = {
            (name, *rest)
            for spelling, name in names.items()
            if text.startswith(spelling, start)
            for rest in from_here[start + len(spelling)]
        }
        kept = [sorted(word for word in found if len(word) == size)[:2] for size in {*map(len, found)}]
        from_here[start] = from_here[start + 1] if text[start] == " " else set().union(*kept)
    return from_here[0]


def _doubt_on_zeros(cell: str, padded: Word, whole: set[Word]) -> str:
    """A spreadsheet turns 01 into 1, but +1 as well."""
    rivals = [(sign, *padded[1:]) for sign in "+-"[: 1 + ("1" not in padded)]]
    rivals = [word for word in rivals if word not in whole and any(word[0] in other for other in whole)]
    if padded not in whole and not rivals:
        return ""
    other = "".join(rivals[0]) if rivals else "another input"
    return (
        f"the input {quoted(cell)} may be {''.join(padded)} or {other}, which a spreadsheet saves alike; "
        f"write the inputs as text, as in |{''.join(padded)}>"
    )


def _fault(cell: str, readings: set[Word], parties: int, own: Alphabet | None) -> str:
    if not cell:
        return "an input is missing; write it in every row"
    if cell.startswith("#") or cell.startswith("Err:"):
        return (
            f"the input {quoted(cell)} is the error of a spreadsheet, which takes +i and -i for formulas; "
            "write the inputs as text, as in |+i>"
        )
    if any(len(word) == parties for word in readings):
        return f"the input {quoted(cell)} can be read in several ways; put blanks between the qubits"
    if readings:
        return f"mixed dimensions: the input {quoted(cell)} is not that of {parties} qubit(s), as others are"
    if own:
        return f"{quoted(cell)} is no input: the alphabet has kets for {listed(own.kets, 6)}; add it"
    return (
        f"{quoted(cell)} is no input; write one of 0, 1, +, -, +i, -i or of H, V, D, A, R, L for each qubit, "
        "or give the ket of each of your own labels with alphabet=FILE (--alphabet FILE)"
    )
