"""Building blocks of the stored datasets."""

from typing import Any

import numpy as np
import xarray as xr

from inregion.arrays import Array

MATRIX = ("row", "column")


def variable(long_name: str, values: Any, *dims: str) -> xr.Variable:
    return xr.Variable(dims, np.asarray(values), {"long_name": long_name})


def with_error(name: str, long_name: str, values: Any, errors: Any, *dims: str) -> dict[str, xr.Variable]:
    return {
        name: variable(long_name, values, *dims),
        f"{name}_se": variable(f"standard error of {name}", errors, *dims),
    }


def complex_parts(name: str, long_name: str, values: Array, *dims: str) -> dict[str, xr.Variable]:
    """NetCDF has no portable complex type, so the two parts are stored apart."""
    return {
        f"{name}_real": variable(f"{long_name}, real part", values.real, *dims),
        f"{name}_imag": variable(f"{long_name}, imaginary part", values.imag, *dims),
    }


def complex_values(dataset: xr.Dataset, name: str) -> Array:
    return dataset[f"{name}_real"].values + 1j * dataset[f"{name}_imag"].values
