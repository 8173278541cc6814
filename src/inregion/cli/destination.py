"""The folder that `inregion certify` writes."""

import os
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

from inregion.errors import InputError
from inregion.storage.atomic import replacing

if TYPE_CHECKING:
    import xarray as xr

REGION, REPORT = "region.nc", "report.html"


def check_destination(folder: Path, inputs: list[Path]) -> None:
    """Find out before the sampling what would fail after it. Nothing is created."""
    try:
        str(folder.absolute()).encode()
    except UnicodeEncodeError:
        raise InputError(
            f"NetCDF cannot open {folder.absolute()}, which is not UTF-8; choose another --out"
        ) from None
    if "\\" in folder.absolute().as_posix():
        raise InputError(
            f"NetCDF cannot open {folder.absolute()}, which has a backslash; choose another --out"
        )
    existing = next(each for each in (folder, *folder.absolute().parents) if os.path.lexists(each))
    if not existing.is_dir():
        raise InputError(f"{existing} is not a folder; move it away, or choose another --out")
    try:
        tempfile.TemporaryFile(dir=existing).close()
    except OSError as error:
        raise InputError(f"cannot write in {existing} ({error.strerror}); choose another --out") from None
    for output in (folder / REGION, folder / REPORT):
        if output.is_dir():
            raise InputError(f"{output} is a folder; move it away, or choose another --out")
        if output.exists() and any(each.exists() and output.samefile(each) for each in inputs):
            raise InputError(f"{output} is an input, and would be overwritten; choose another --out")


def write_results(folder: Path, result: "xr.Dataset", page: str) -> None:
    """Both files are on the disk, under temporary names, before either replaces an earlier one."""
    from inregion.storage.netcdf import write

    try:
        with replacing(folder / REPORT) as temporary:
            temporary.write_text(page, encoding="utf-8")
            write(result, folder.absolute() / REGION)  # xarray would expand a leading ~
    except OSError as error:
        # If region.nc failed, the inner message is the one that names it.
        inner = error.__cause__
        raise (inner if inner and inner.__cause__ else error) from None
