"""Recognise a source of counts by its content, read it and check it."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from inregion.data.checks import checked
from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.readers import arrays


def load(source: Any, *, conf: str | Path | None = None, circular: str = "plus") -> CountData:
    """Read and check counts from a file or from arrays."""
    if isinstance(source, CountData):
        return checked(source)
    if isinstance(source, Mapping):
        return checked(arrays.from_mapping(source))
    if isinstance(source, tuple):
        return checked(arrays.from_tuple(source))
    path = Path(source)
    start = path.read_bytes()[:4]
    if start == b"\x89HDF":
        from inregion.data.stored import data_from_dataset
        from inregion.storage.netcdf import read

        data = data_from_dataset(read(path, "data"))
    elif start.startswith(b"PK"):
        data = arrays.from_mapping(np.load(path, allow_pickle=False))
    else:
        raise InputError(f"{path}: the format is not recognised; give an .npz file or a data.nc")
    return checked(replace(data, source=path.name))
