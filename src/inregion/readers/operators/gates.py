"""The gate that an experiment aimed at: by name, from a file, or as a matrix."""

import os
import re
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.data.checks import as_array, finite
from inregion.data.model import projectors
from inregion.errors import InputError
from inregion.measurement.pauli import PAULIS
from inregion.readers.messages import quoted, within
from inregion.readers.operators.state import read_matrix
from inregion.readers.operators.targets import Target
from inregion.spaces.basis import adjoint
from inregion.spaces.process import ProcessSpace

ROUNDING = 3e-3  # of an entry of U†U: matrices are often copied from print, with three decimals


def _controlled(gate: Array) -> Array:
    return np.block([[np.eye(len(gate)), 0 * gate], [0 * gate, gate]])


_X, _Y, _Z = PAULIS[1:]
_GATES = {
    "X": _X,
    "Y": _Y,
    "Z": _Z,
    "H": (_X + _Z) / np.sqrt(2),
    "S": np.diag([1, 1j]),
    "T": np.diag([1, np.sqrt(1j)]),
    "SX": ((1 + 1j) * np.eye(2) + (1 - 1j) * _X) / 2,
    "CNOT": _controlled(_X),
    "CZ": _controlled(_Z),
    "SWAP": np.eye(4)[[0, 2, 1, 3]],
    "iSWAP": np.diag([1, 1j, 1j, 1])[[0, 2, 1, 3]],
    "CCX": _controlled(_controlled(_X)),
    "CCZ": _controlled(_controlled(_Z)),
}
_SPELLINGS = {name.upper(): name for name in _GATES} | {"CX": "CNOT", "TOFFOLI": "CCX", "CCNOT": "CCX"}
_NAMES = f"I, {', '.join(_GATES)}, and Rx, Ry or Rz with an angle in degrees, as in Rx(90)"
_NUMBER = r"\d{1,9}\.?\d*|\.\d+"
_ROTATION = re.compile(
    rf"R(?P<axis>[XYZ])\((?P<sign>[+-]?)(?:(?P<angle>{_NUMBER})(?P<unit>°|DEG|RAD)?"
    rf"|(?:(?P<times>{_NUMBER})\*?)?(?:PI|Π)(?:/(?P<over>[1-9]\d{{0,8}}))?)\)",
    re.ASCII,
)


def find_gate(given: Any, space: ProcessSpace) -> Target:
    """With its Choi state. A name wins over a file of that name, which can be given as ./NAME."""
    name, unitary = _unitary(given, space)
    return Target(name, projectors(space.ket(unitary)))


def is_gate_name(text: str) -> bool:
    spelled = _spelled(text)
    return spelled == "I" or spelled in _SPELLINGS or bool(_ROTATION.fullmatch(spelled))


def _unitary(given: Any, space: ProcessSpace) -> tuple[str, Array]:
    levels = space.system.dimension
    if not isinstance(given, str | os.PathLike):
        with within("gate"):
            return "the given unitary", _checked(as_array(given, "the matrix"), levels)
    if isinstance(given, str) and is_gate_name(given):
        return _named(given, space)
    if not os.path.lexists(given):
        raise InputError(f"the gate {quoted(given)} is neither a file nor a name; the names are {_NAMES}")
    with within(given):
        return Path(given).name, _checked(read_matrix(given, partial(_check_shape, levels=levels)), levels)


def _spelled(text: str) -> str:
    return "".join(text.upper().replace("−", "-").split())


def _named(given: str, space: ProcessSpace) -> tuple[str, Array]:
    spelled = _spelled(given)
    if spelled == "I":
        return "the identity", np.eye(space.system.dimension)
    rotation = _ROTATION.fullmatch(spelled)
    name, unitary = _rotation(rotation) if rotation else (_SPELLINGS[spelled], _GATES[_SPELLINGS[spelled]])
    qubits = len(unitary).bit_length() - 1
    if qubits != space.system.qubits:
        raise InputError(
            f"the gate {quoted(given)} acts on {qubits} qubit{'s' * (qubits > 1)}, but the counts are of "
            f"{space.description}; name another gate, or give its matrix"
        )
    order = space.system.reversal
    reversed_gate = unitary[np.ix_(order, order)]
    if np.array_equal(reversed_gate, unitary):
        return name, unitary
    side = "right" if space.numbered_from_right else "left"
    controls = f"qubit 0, the {side}most, as control" if qubits == 2 else f"the {side}most two as controls"
    return f"{name} with {controls}", reversed_gate if space.numbered_from_right else unitary


def _rotation(parts: re.Match[str]) -> tuple[str, Array]:
    """exp(−iθP/2)."""
    axis = parts["axis"]
    if parts["angle"] is None:
        degrees = 180 * float(parts["times"] or 1) / int(parts["over"] or 1)
    else:
        degrees = float(parts["angle"])
        if parts["unit"] == "RAD":
            degrees = float(np.degrees(degrees))
        elif not parts["unit"] and 0 < degrees < 2 * np.pi:
            start = f"R{axis.lower()}({parts['sign']}{parts['angle']}"
            raise InputError(
                f"the angle of the gate {start}) could be in degrees or in radians; "
                f"write {start}deg) or {start}rad)"
            )
    degrees *= -1 if parts["sign"] == "-" else 1
    half = np.radians(degrees) / 2
    unitary = np.cos(half) * np.eye(2) - 1j * np.sin(half) * _GATES[axis]
    return f"R{axis.lower()}({degrees:g}°)", unitary


def _checked(matrix: Array, levels: int) -> Array:
    """The nearest unitary, if it differs by rounding only."""
    _check_shape(finite(matrix, "the matrix").shape, levels)
    if np.abs(matrix).max() > 2 or np.abs(adjoint(matrix) @ matrix - np.eye(levels)).max() > ROUNDING:
        raise InputError(
            "the matrix is not unitary; check its signs and any factor such as 1/√2, and give at least "
            "three decimals"
        )
    left, _, right = np.linalg.svd(matrix.astype(complex))
    return left @ right


def _check_shape(shape: tuple[int, ...], levels: int) -> None:
    if shape != (levels, levels):
        raise InputError(
            f"the matrix has shape {shape}, but the process acts on {levels} levels; "
            f"give a {levels} × {levels} unitary"
        )
