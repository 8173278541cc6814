"""NetCDF files that carry their format version and their origin."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import xarray as xr

from inregion.storage.atomic import replacing
from inregion.storage.header import FORMAT_VERSION, opened, read_header, unreadable
from inregion.version import __version__


def stamped(dataset: xr.Dataset, kind: str, seed: int, settings: Mapping[str, Any]) -> xr.Dataset:
    """The dataset with the attributes that every stored file has."""
    return dataset.assign_attrs(
        kind=kind,
        format_version=FORMAT_VERSION,
        package_version=__version__,
        seed=seed,
        settings=json.dumps(settings, sort_keys=True),
    )


def write(dataset: xr.Dataset, path: Path, scratch: Path | None = None) -> None:
    with replacing(path, scratch) as temporary:
        write_directly(dataset, temporary)


def write_directly(dataset: xr.Dataset, temporary: Path) -> None:
    """To a name that is not final, since a failure leaves a part of the file."""
    # Checksums turn silent damage into an error on reading.
    checked = {
        name: {"fletcher32": True}
        for name, variable in dataset.variables.items()
        if variable.ndim and variable.size and variable.dtype.kind in "fi"
    }
    try:
        # The path is absolute, or xarray would expand a leading ~.
        dataset.drop_encoding().to_netcdf(temporary.absolute(), engine="netcdf4", encoding=checked)
    except RuntimeError as error:  # how the NetCDF library reports a full disk
        raise OSError(str(error)) from error


def read(path: Path, kind: str | None = None) -> xr.Dataset:
    """Load a file of this package, of the given kind if one is named."""
    read_header(path, kind)
    try:
        with opened(path) as file:
            dataset = xr.open_dataset(xr.backends.NetCDF4DataStore(file), engine="store").load()
        dataset.set_close(None)
        return dataset
    except (OSError, RuntimeError, ValueError) as error:
        raise unreadable(path, f"is damaged ({error})") from error
