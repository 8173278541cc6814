"""The user's own observables: sums of Pauli strings, matrices, and files. Text is parsed, never executed."""

import os
import re
from collections.abc import Collection, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.data.checks import as_array, finite
from inregion.errors import InputError
from inregion.measurement.pauli import from_paulis
from inregion.quantities.expectation import Expectation
from inregion.quantities.standard import STANDARD
from inregion.readers.messages import quoted, within
from inregion.readers.operators.state import read_matrix
from inregion.spaces.basis import adjoint, hermitian_part
from inregion.spaces.space import Space

MAX_ENTRIES = 2**24  # of all observables together: 256 of them at eight qubits
LARGEST = 1e50
ROUNDING = 1e-5  # a matrix may miss being Hermitian by this share of its largest entry

_LETTERS = "IXYZ"
_TERM = re.compile(
    r"(?P<sign>[+-]?) ?(?:(?P<weight>(?:\d+(?:\.\d*)?|\.\d+)(?:E[+-]?\d+)?) ?(?:\* ?)?)?(?P<string>[A-Z]+) ?",
    re.ASCII,
)
_FORMS = "a Pauli string such as XZ, a sum such as 0.5*XX-0.5*YY, a Hermitian matrix, or its file"


def read_observables(given: Any, space: Space, taken: Collection[str] = ()) -> dict[str, Expectation]:
    """From None, a dict by name, a text "NAME=TEXT" or "TEXT", or a list of such texts.

    `taken` are the names of the other quantities in the table.
    """
    observables: dict[str, Expectation] = {}
    for name, value in _named(given):
        with within(f"observable {quoted(name)}"):
            _check_name(name, observables, taken)
            if len(observables) == MAX_ENTRIES // space.dimension**2:
                raise InputError(f"at most {len(observables):,} fit in one run; leave some out")
            description, matrix = _observable(value, space)
            observables[name] = Expectation(space, matrix, name, f"expectation of {description}")
    return observables


def _named(given: Any) -> Iterator[tuple[Any, Any]]:
    if isinstance(given, Mapping):
        yield from given.items()
    elif given is not None:
        for entry in given if isinstance(given, list | tuple) else [given]:
            if not isinstance(entry, str | os.PathLike):
                raise InputError(
                    f'an observable that is no text needs a name: give {{"name": …}} with {_FORMS}'
                )
            if isinstance(entry, str) and "=" in entry and not os.path.lexists(entry):
                name, _, text = entry.partition("=")
                yield name.strip(), text.strip()
            else:
                yield str(entry).strip(), entry


def _check_name(name: Any, earlier: Collection[str], taken: Collection[str]) -> None:
    if not isinstance(name, str) or not name.strip() or not name.isprintable():
        raise InputError("its name must be printable text, as in parity=ZZ")
    if name.strip().lower() in STANDARD or name in taken:
        raise InputError("inregion reports a quantity of that name itself; choose another name")
    if name in earlier:
        raise InputError("the name is used twice; give each observable its own, as in NAME=ZZ")


def _observable(value: Any, space: Space) -> tuple[str, Array]:
    """Its description and matrix. Pauli strings win over a file of that name, unless that is ./NAME."""
    dimension = space.dimension
    if not isinstance(value, str | os.PathLike):
        return "the given matrix", _hermitian(value, dimension)
    terms = _terms(value) if isinstance(value, str) else []
    is_pauli = terms and all(set(string) <= set(_LETTERS) for _, string in terms)
    if not is_pauli and os.path.lexists(value):
        path = Path(value)
        with within(path):
            matrix = _hermitian(read_matrix(path, partial(_check_shape, dimension=dimension)), dimension)
        return f"the matrix in {quoted(path.name)}", matrix
    if not terms:
        raise InputError(f"{quoted(value)} is neither a file nor a sum of Pauli strings; give {_FORMS}")
    return " ".join(str(value).split()), _hermitian(_pauli_sum(terms, space), dimension)


def _terms(text: str) -> list[tuple[float, str]]:
    """The weights and strings of a sum; none if the text is no sum."""
    text = " ".join(text.replace("−", "-").upper().split())
    terms: list[tuple[float, str]] = []
    position = 0
    while position < len(text):
        term = _TERM.match(text, position)
        if not term or (terms and not term["sign"]):
            return []
        terms.append((float(term["sign"] + (term["weight"] or "1")), term["string"]))
        position = term.end()
    return terms


def _pauli_sum(terms: list[tuple[float, str]], space: Space) -> Array:
    """The first letter acts on the first qubit, which is the leftmost factor."""
    dimension, qubits, coefficients = space.dimension, space.qubits, np.zeros(space.dimension**2)
    for weight, string in terms:
        if unknown := string.strip(_LETTERS):
            raise InputError(
                f"{quoted(string)} is no file, and has the unknown letter {unknown[0]}; use I, X, Y and Z"
            )
        if not qubits:
            raise InputError(f"Pauli strings need qubits; give a {dimension} × {dimension} matrix")
        if len(string) != qubits:
            raise InputError(
                f"{quoted(string)} has the wrong size; give one letter a qubit, {qubits} in all, "
                "with I for a qubit that is left alone"
            )
        if abs(weight) > LARGEST:
            raise InputError(f"the weight of {string} is too large to compute with; scale it down")
        coefficients[np.ravel_multi_index([_LETTERS.index(each) for each in string], (4,) * qubits)] += weight
    return from_paulis(coefficients[None])[0]


def _hermitian(value: Any, dimension: int) -> Array:
    matrix = finite(as_array(value, "the matrix"), "the matrix").astype(complex)
    _check_shape(matrix.shape, dimension)
    size = np.abs(matrix).max()
    if size > LARGEST:
        raise InputError("it is too large to compute with; scale it down")
    if np.abs(matrix - adjoint(matrix)).max() > ROUNDING * size:
        raise InputError("it is not Hermitian; check for a missing complex conjugate")
    return hermitian_part(matrix)


def _check_shape(shape: tuple[int, ...], dimension: int) -> None:
    if shape != (dimension, dimension):
        raise InputError(
            f"its shape is {shape}, but the counts have dimension {dimension}; "
            f"give a {dimension} × {dimension} matrix"
        )
