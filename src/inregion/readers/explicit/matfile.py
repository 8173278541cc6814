"""Numeric variables of a MAT file, whose sizes are checked before SciPy reads them."""

import io
import struct
import zlib
from collections.abc import Iterator, Mapping
from math import prod
from pathlib import Path

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.explicit.numpy_files import ShapeCheck
from inregion.readers.messages import unless_damaged

_HEADER_BYTES = 128
_DESCRIPTION_BYTES = 1024  # room for a variable's class, shape and name
_COMPRESSED = 15
_OBJECT_CLASS = 17  # a MATLAB string or table, which has no shape to describe
_NUMERIC_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}


def read_variables(path: Path, checks: Mapping[str, ShapeCheck]) -> tuple[dict[str, Array], list[str]]:
    """Those of the named variables that the file holds, and the names of its other arrays."""
    from scipy.io import loadmat, whosmat

    variables, others = {}, []
    with unless_damaged("MAT file"), path.open("rb") as file:
        header = file.read(_HEADER_BYTES)
        if header.endswith(b"\0\2IM"):
            raise InputError("MAT files of version 7.3 are not read; save it with the option '-v7'")
        order = "<" if header.endswith(b"IM") else ">"
        for element in _elements(file, order):
            description = _content(file, *element, _DESCRIPTION_BYTES)
            if struct.unpack_from(f"{order}I", description, 16)[0] & 0xFF == _OBJECT_CLASS:
                continue
            [(name, shape, kind)] = whosmat(io.BytesIO(header + description))
            if name not in checks:
                others.append(name)
                continue
            if kind not in ("double", "single") and "int" not in kind:
                raise InputError(f"{name} is of class {kind}; save it as a full numeric array")
            checks[name](shape)
            content = _content(file, *element, _DESCRIPTION_BYTES + 16 * prod(shape))
            _check_parts(content, order)
            variables[name] = loadmat(io.BytesIO(header + content))[name]
    return variables, others


def _elements(file: io.BufferedReader, order: str) -> Iterator[tuple[int, int, bool]]:
    """The position and length of each variable, and whether it is compressed."""
    position = _HEADER_BYTES
    while tag := file.read(8):
        kind, length = struct.unpack(f"{order}II", tag)
        yield position, 8 + length, kind == _COMPRESSED
        position = file.seek(position + 8 + length)


def _content(file: io.BufferedReader, position: int, length: int, compressed: bool, most: int) -> bytes:
    file.seek(position)
    stored = file.read(min(length, 2 * most))
    return zlib.decompressobj().decompress(stored[8:], most) if compressed else stored[:most]


def _check_parts(content: bytes, order: str) -> None:
    """SciPy trusts the type and the length of each part, and a wrong type crashes the interpreter."""
    position = 8
    while position < len(content):
        kind, length = struct.unpack_from(f"{order}II", content, position)
        if kind >> 16:  # a small part keeps its length beside its type, and its data in the tag
            kind, length = kind & 0xFFFF, 0
        if kind not in _NUMERIC_TYPES or position + 8 + length > len(content):
            raise ValueError("a part of the variable has no valid type or length")
        position += 8 + length + -length % 8
