"""A target state, as a ket or a density matrix in a file."""

import os
import re
from functools import partial
from pathlib import Path

import numpy as np

from inregion.arrays import Array
from inregion.data.checks import finite
from inregion.data.model import projectors
from inregion.errors import InputError
from inregion.readers.explicit.numpy_files import ShapeCheck, member_names, read_member, read_npy
from inregion.readers.messages import quoted, unless_damaged, within
from inregion.readers.options import as_path
from inregion.readers.parsing.numerals import is_number, number, number_array
from inregion.readers.parsing.text import first_bytes, is_json, parse_json, read_text
from inregion.spaces.basis import hermitian_part

_LONGEST_TEXT = 2**23  # a matrix of eight qubits, with every digit
_ROUNDING = 1e-2  # of the trace: matrices are often copied from print, with three decimals


def read_state(path: str | os.PathLike[str], dimension: int) -> Array:
    """The density matrix (D, D), at unit trace, from an .npy, .npz, JSON or text file."""
    with within(path):
        return as_state(read_matrix(path, partial(_check_shape, dimension=dimension)), dimension)


def as_state(values: Array, dimension: int) -> Array:
    """The density matrix (D, D), at unit trace, from a ket or a matrix at any scale."""
    _check_shape(values.shape, dimension)
    values = finite(values, "state").astype(complex)
    if not values.any():
        raise InputError("the state is zero; give a ket or a density matrix")
    values /= np.abs(values).max()
    state = projectors(values.ravel()) if values.size == dimension else _positive(values)
    return state / np.trace(state).real


def _check_shape(shape: tuple[int, ...], dimension: int) -> None:
    if shape not in ((dimension,), (dimension, 1), (1, dimension), (dimension, dimension)):
        raise InputError(
            f"the state has shape {shape}, but the counts have dimension {dimension}; "
            f"give {dimension} amplitudes or a {dimension} × {dimension} matrix"
        )


def read_matrix(path: str | os.PathLike[str], check_shape: ShapeCheck) -> Array:
    """The numbers of a file, as they stand. The shape of an array is checked before it is read."""
    values = _numbers(as_path(path), check_shape)
    check_shape(values.shape)
    return values


def _numbers(path: Path, check_shape: ShapeCheck) -> Array:
    start = first_bytes(path)
    if start.startswith(b"\x93NUMPY"):
        with unless_damaged(".npy file"), path.open("rb") as file:
            return read_npy(file, check_shape)
    if start.startswith(b"PK"):
        names = member_names(path)
        if len(names) > 1:
            raise InputError(
                f"it holds {quoted(names[0])}, {quoted(names[1])} and maybe more; save one alone"
            )
        return read_member(path, names[0], check_shape)
    text = read_text(path, formats="the matrix as .npy, .npz, JSON or a text table")
    if len(text) > _LONGEST_TEXT:
        raise InputError("the file is far too long for one ket or matrix; give that alone")
    return _from_json(parse_json(text)) if is_json(text) else _from_table(text)


def _from_json(document: object) -> Array:
    if not isinstance(document, dict):
        return number_array(document)
    if document.keys() == {"real", "imag"}:
        real, imaginary = number_array([document["real"], document["imag"]])
        return real + 1j * imaginary
    if len(document) != 1:
        raise InputError("give a list, a list of rows, or an object with 'real' and 'imag'")
    return number_array(*document.values())


def _from_table(text: str) -> Array:
    lines = [re.sub(r" *([+-]) +", r"\1", line.partition("#")[0]) for line in text.split("\n")]
    # A comma is a decimal mark only where semicolons or tabs separate the cells.
    decimal_commas = any(
        re.search(r"[^\s,][;\t] *[^\s]", line) for line in lines if not re.match(" *[A-Za-z]{2}", line)
    )
    rows: list[list[complex]] = []
    for index, line in enumerate(lines, 1):
        cells = re.findall(r'[^\s;,"]+', line.replace(",", ".") if decimal_commas else line)
        is_title = not rows and cells and cells[0][0].isalpha() and not is_number(cells[0])
        if cells and not is_title:
            with within(f"line {index}"):
                rows.append([number(cell) for cell in cells])
    return number_array(rows)


def _positive(matrix: Array) -> Array:
    tolerance = _ROUNDING * abs(np.trace(matrix))
    if np.abs(matrix - matrix.conj().T).max() > tolerance:
        raise InputError("the matrix is not Hermitian; give a density matrix, or a ket in one row or column")
    values, vectors = np.linalg.eigh(hermitian_part(matrix))
    if values[0] < -tolerance:
        raise InputError("the matrix has a negative eigenvalue; give a density matrix, with enough digits")
    return (vectors * values.clip(min=0)) @ vectors.conj().T
