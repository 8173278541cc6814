"""What a single cell holds: letters, an outcome or a number."""

import re
from functools import lru_cache

from inregion.readers.parsing.numerals import is_number

UNCALCULATED = "uncalculated_formula"  # stands for a cell of a workbook that has no value to trust
_WRAPPING = str.maketrans("", "", " ,_⊗'\"()[]|>⟩")
_LETTERS = re.compile(r"[HVDARLPM+-]+|[IXYZ]+")
_BITS = re.compile("(?:0b)?([01]+)(?:[.,]0+)?")
_SIGNS = re.compile(r"(?:[+-]1?|1)+")
_SIGN_WORDS = {"plus": "+", "even": "+", "p": "+", "minus": "-", "odd": "-", "m": "-"}


class Label(str):
    """A cell that holds labels of the user's alphabet. While a table is found, it passes for `letters`."""

    letters: str  # H for each ket, or Z for each basis


def letters(cell: str) -> str:
    """The cell as a projector such as 'HV' or a Pauli string such as 'XZ'; empty if it is neither."""
    if type(cell) is Label:
        return cell.letters
    bare = (cell if cell.isalpha() else cell.translate(_WRAPPING)).upper()
    return bare if _LETTERS.fullmatch(bare) else ""


def pauli(cell: str) -> str:
    found = letters(cell)
    return found if found[:1] in "IXYZ" else ""


def projector(cell: str) -> str:
    found = letters(cell)
    return "" if found[:1] in "IXYZ" else found


def bits(cell: str) -> str:
    """The cell as bits, which may have lost their leading zeros; empty if it is none."""
    if not cell.strip("01"):
        return cell
    if re.fullmatch("0x[0-9a-fA-F]{1,64}", cell):
        return f"{int(cell, 16):b}"
    match = _BITS.fullmatch(
        cell.translate(_WRAPPING) if cell[0] in "([" else cell.replace(" ", "").strip("|>⟩")
    )
    return match[1] if match else ""


def signs(cell: str) -> str:
    """The cell's signs, as in '+-' or '1 -1', as bits with 0 for plus; empty if it has none."""
    bare = _SIGN_WORDS.get(cell.lower()) or re.sub("[.,]0+$", "", cell).translate(_WRAPPING)
    if not _SIGNS.fullmatch(bare):
        return ""
    return re.sub(r"\+1?|1", "0", re.sub("-1?", "m", bare)).replace("m", "1")


def is_outcome(cell: str) -> bool:
    return bool(bits(cell) or signs(cell))


@lru_cache(maxsize=2**12, typed=True)
def is_figure(cell: str) -> bool:
    """A number with a digit in it, unlike i; it may be in degrees or per cent."""
    return type(cell) is not Label and any(map(str.isdigit, cell)) and is_number(cell.rstrip("°% "))
