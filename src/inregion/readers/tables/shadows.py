"""Classical shadows: one line a shot, `X 1 Z -1 Y 1`, perhaps under the number of qubits."""

import re

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.options import Options
from inregion.readers.parsing.text import pieces
from inregion.readers.records import Bases, Records
from inregion.readers.tables.bases import ANALYSERS, EIGENSTATES

_OPENING = re.compile(r"\s*+(?:([0-9]{1,6})[ \t,;]*+\n\s*+)?(?=((?:[XYZ][ \t,;]++[+-]?1[ \t,;]*+)++)\n)")
_CODES = bytes.maketrans(b"XYZ1m" + bytes(range(6)), bytes([1, 2, 3, 4, 5, *[255] * 6]))


def read_shadows(text: str, options: Options) -> Records | None:
    """None for any other text. A file with a remark or a faulty line is left to be read as a table."""
    opening = _OPENING.match(text)
    if not opening or options.columns or options.alphabet or "-1" not in text:
        return None
    qubits, blocks = opening[2].count("1"), []
    if opening[1] and int(opening[1]) != qubits:
        raise InputError(
            f"line 1: this says {int(opening[1])} qubits, but the shots have {qubits}; correct it"
        )
    for index, piece in enumerate(pieces(text)):
        block = _shots(piece[opening.end() * (index == 0) :], qubits)
        if block is None:
            return None
        blocks.append(block)
    options.refuse_all_but()
    choices = np.concatenate([block[:, ::2] for block in blocks])
    outcomes = np.concatenate([block[:, 1::2] - 4 for block in blocks])
    said = (EIGENSTATES, "Each line is one shot, and its leftmost qubit is the first tensor factor.")
    return Records(
        Bases([ANALYSERS] * qubits, choices, outcomes),
        np.ones(len(choices)),
        said,
        place=lambda row: f"shot {row + 1}",
    )


def _shots(piece: str, qubits: int) -> Array | None:
    """(shots, 2n): 1 to 3 for each letter, and after it 4 for +1 or 5 for −1."""
    lines = piece.encode().replace(b"-1", b"m").translate(None, b" \t,;+").split()
    if set(map(len, lines)) - {2 * qubits}:
        return None
    block = np.frombuffer(b"".join(lines).translate(_CODES), np.uint8).reshape(-1, 2 * qubits)
    return block if (block[:, ::2] <= 3).all() and (block[:, 1::2] >> 1 == 2).all() else None
