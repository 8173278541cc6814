"""What a stored file says about itself, read without loading it."""

import json
from pathlib import Path
from typing import Any

import netCDF4

from inregion.errors import InputError

FORMAT_VERSION = 3  # each version only adds to the one before, so that older files read as they are


def unreadable(path: Path, fault: str) -> InputError:
    return InputError(f"{path} {fault}. Delete it or move it away, then run again to regenerate it.")


def opened(path: Path) -> netCDF4.Dataset:
    """For reading. HDF5 may have started with its locks on, and then fails on a file system without any."""
    try:
        return netCDF4.Dataset(path)
    except OSError:
        return netCDF4.Dataset("in memory", memory=path.read_bytes())


def read_header(path: Path, kind: str | None = None) -> dict[str, Any]:
    try:
        with opened(path) as file:
            header = {name: file.getncattr(name) for name in file.ncattrs()}
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check the name.") from None
    except (OSError, RuntimeError, AttributeError, ValueError) as error:
        raise unreadable(path, "is truncated or is not a NetCDF file") from error
    if not {"format_version", "kind", "package_version"} <= header.keys():
        raise unreadable(path, "was not written by inregion")
    if str(header["format_version"]) not in map(str, range(1, FORMAT_VERSION + 1)):
        raise InputError(
            f"{path} has format version {header['format_version']}, and this release reads versions up to "
            f"{FORMAT_VERSION}. Upgrade inregion."
        )
    if kind is not None and header["kind"] != kind:
        raise unreadable(path, f"holds '{header['kind']}' where '{kind}' is needed")
    return header


def stored_settings(path: Path) -> dict[str, Any]:
    """Those that made the file; none if it is missing or unreadable."""
    try:
        return json.loads(read_header(path).get("settings", "{}"))
    except InputError:
        return {}
