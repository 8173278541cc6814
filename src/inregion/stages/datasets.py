"""The NetCDF inputs and outputs of a job."""

from pathlib import Path

import xarray as xr

from inregion.errors import InputError
from inregion.stages.order import Order
from inregion.storage import netcdf


def read_all(order: Order, kind: str | None = None) -> list[xr.Dataset]:
    """The job's inputs of one kind, or all of them, in order."""
    return [_read(*entry) for entry in order.inputs if kind in (None, entry[1])]


def read(order: Order, kind: str) -> xr.Dataset:
    (dataset,) = read_all(order, kind)
    return dataset


def write(order: Order, kind: str, dataset: xr.Dataset) -> None:
    (path,) = order.outputs
    stamped = netcdf.stamped(dataset, kind, order.settings["seed"], order.settings)
    netcdf.write(stamped.assign_attrs(key=order.key), Path(path))
    print(f"Wrote {path}")


def _read(path: str, kind: str, key: str) -> xr.Dataset:
    dataset = netcdf.read(Path(path), kind)
    if dataset.attrs.get("key") != key:
        raise InputError(f"{path} was made with other settings or code than this run's. Run again.")
    return dataset
