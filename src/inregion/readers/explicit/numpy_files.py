"""NumPy's .npy and .npz files. Shapes are checked before any data are read, and nothing is unpickled."""

from collections.abc import Callable
from contextlib import nullcontext, suppress
from math import prod
from pathlib import Path
from typing import IO, Any
from zipfile import ZipFile

from numpy.lib import format as npy

from inregion.arrays import Array
from inregion.data.checks import check_effects_shape
from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.limits import MAX_OUTCOMES
from inregion.readers.explicit.arrays import INPUTS, NAMES, check_kets_shape, read_arrays
from inregion.readers.messages import unless_damaged, within
from inregion.readers.records import Records

ShapeCheck = Callable[[tuple[int, ...]], None]
_LONGEST_LABEL_BYTES = 256


def read_npz(path: Path, process: bool) -> CountData | Records:
    arrays = npz_arrays(path)
    if INPUTS in arrays:
        with nullcontext() if process else suppress(InputError):  # beside a state it may be anything
            arrays[INPUTS] = read_member(path, INPUTS, _check_inputs)
    return read_arrays(arrays, process)


def npz_arrays(path: Path) -> dict[str, Any]:
    """None stands for an array that has no meaning here, and was not read."""
    checks = {"effects": check_effects_shape, "kets": check_kets_shape}
    return {
        name: read_member(path, name, checks.get(name, _check_list)) if name in NAMES else None
        for name in member_names(path)
    }


def member_names(path: Path) -> list[str]:
    with unless_damaged("zip archive"), ZipFile(path) as archive:
        names = [name.removesuffix(".npy") for name in archive.namelist() if name.endswith(".npy")]
    if not names:
        raise InputError(
            "this zip archive is neither an .npz file nor an xlsx workbook; unpack it, or save CSV"
        )
    return names


def read_member(path: Path, name: str, check_shape: ShapeCheck) -> Array:
    with (
        unless_damaged(".npz file"),
        ZipFile(path) as archive,
        archive.open(f"{name}.npy") as file,
        within(name),
    ):
        return read_npy(file, check_shape)


def read_npy(file: IO[bytes], check_shape: ShapeCheck) -> Array:
    with unless_damaged("array"):
        read_header = (
            npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
        )
        shape, _, dtype = read_header(file)
        if dtype.hasobject:
            raise InputError(
                "this array holds Python objects, which are never unpickled; save numbers of one shape "
                "(matrices of mixed dimensions become objects)"
            )
        check_shape(shape)
        if dtype.kind not in "biufcUS" or dtype.itemsize > (_LONGEST_LABEL_BYTES if len(shape) == 1 else 16):
            raise InputError("this array holds neither numbers nor short labels; save it as float or complex")
        file.seek(0)
        return npy.read_array(file, allow_pickle=False)


def _check_inputs(shape: tuple[int, ...]) -> None:
    (check_effects_shape if len(shape) > 2 else check_kets_shape)(shape)


def _check_list(shape: tuple[int, ...]) -> None:
    if prod(shape) > MAX_OUTCOMES:
        raise InputError(
            f"shape {shape} exceeds the limit of {MAX_OUTCOMES:,} outcomes; give one value an effect"
        )
