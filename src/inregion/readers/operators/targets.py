"""The state that an experiment aimed at: by name, as a ket, from a file, or as an array."""

import os
import re
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.data.checks import as_array
from inregion.data.model import projectors
from inregion.errors import InputError
from inregion.readers.messages import quoted, within
from inregion.readers.operators.kets import looks_like_ket, read_ket
from inregion.readers.operators.qubits import POLARISATIONS
from inregion.readers.operators.state import as_state, read_state
from inregion.spaces.basis import trace
from inregion.spaces.space import Space

_BELL_STATES = {
    "PHI+": ("Φ+ = (|00⟩ + |11⟩)/√2", (1, 0, 0, 1)),
    "PHI-": ("Φ− = (|00⟩ − |11⟩)/√2", (1, 0, 0, -1)),
    "PSI+": ("Ψ+ = (|01⟩ + |10⟩)/√2", (0, 1, 1, 0)),
    "PSI-": ("Ψ− = (|01⟩ − |10⟩)/√2", (0, 1, -1, 0)),
}
_BELL_STATES["BELL"] = _BELL_STATES["PHI+"]
# R and L are left out: laboratories disagree on their sign.
_LETTERS = {"0": (1, 0), "1": (0, 1)} | {letter: POLARISATIONS[letter] for letter in "HVDA"}
_NAMES = "Bell, Phi+, Phi-, Psi+, Psi-, GHZ, W, mixed, or one of 0 1 H V D A for each qubit"


@dataclass(frozen=True, eq=False)
class Target:
    name: str
    state: Array  # (D, D)


def find_target(given: Any, space: Space) -> Target:
    """A name wins over a file of that name, which can be given as ./NAME. A file wins over a ket."""
    if not isinstance(given, str | os.PathLike):
        with within("target"):
            return Target("the given state", as_state(as_array(given, "the state"), space.dimension))
    if isinstance(given, str) and (named := _named(given, space)):
        return named
    if os.path.lexists(given):
        return Target(Path(given).name, read_state(given, space.dimension))
    if isinstance(given, str) and looks_like_ket(given):
        with within(f"the target {quoted(given)}"):
            ket = read_ket(given, space)
        return _normalised(" ".join(given.split()), projectors(ket / np.abs(ket).max()))
    raise InputError(
        f"the target {quoted(given)} is neither a file nor a name; the names are {_NAMES}. "
        "A ket is written as in HH+iVV or 0.8*00-0.6i*11"
    )


def _named(given: str, space: Space) -> Target | None:
    name = given.upper().replace("Φ", "PHI").replace("Ψ", "PSI").replace("−", "-")
    dimension, qubits = space.dimension, max(2, space.qubits)
    levels = np.arange(dimension)
    if name == "MIXED":
        return _normalised("the maximally mixed state", np.eye(dimension))
    if not space.qubits and len(space.dims) > 1 and name in ("BELL", "PHI+", "GHZ"):
        return _of_qudits(given, name == "GHZ", space)
    if name in _BELL_STATES:
        (label, ket), qubits = _BELL_STATES[name], 2
        amplitudes = np.array(ket)
    elif name == "GHZ":
        label = f"GHZ = (|{'0' * qubits}⟩ + |{'1' * qubits}⟩)/√2"
        amplitudes = np.isin(levels, (0, dimension - 1))
    elif name == "W":
        label, amplitudes = f"W of {qubits} qubits", np.bitwise_count(levels) == 1
    elif re.fullmatch(f"[{''.join(_LETTERS)}]{{1,8}}", name):
        if len(name) == len(space.dims) and not space.qubits:
            return None  # levels of qudits, which are read as a ket
        label, qubits = f"|{name}⟩", len(name)
        amplitudes = reduce(np.kron, [np.array(_LETTERS[letter]) for letter in name])
    else:
        return None
    if dimension != 2**qubits:
        raise InputError(
            f"the target {quoted(given)} has dimension {2**qubits}, but the counts have dimension "
            f"{dimension}; name another state, or give it in a file"
        )
    return _normalised(label, projectors(amplitudes))


def _of_qudits(given: str, is_ghz: bool, space: Space) -> Target:
    """Σ |k k … k⟩/√d."""
    parts, levels = len(space.dims), space.dims[0]
    if len(set(space.dims)) > 1 or (parts > 2 and not is_ghz):
        raise InputError(
            f"the target {quoted(given)} needs {'' if is_ghz else 'two '}subsystems of one size, but the "
            f"counts are of {space.description}; write the ket, as in {'0' * parts}+{'1' * parts}"
        )
    places = np.linspace(0, space.dimension - 1, levels).round().astype(int)
    terms = [f"|{space.level_names()[place]}⟩" for place in places]
    written = " + ".join(terms if levels <= 4 else [*terms[:2], "…", terms[-1]])
    ket = np.isin(np.arange(space.dimension), places)
    return _normalised(f"{'GHZ' if is_ghz else 'Φ+'} = ({written})/√{levels}", projectors(ket))


def _normalised(name: str, matrix: Array) -> Target:
    return Target(name, matrix.astype(complex) / trace(matrix))
