"""The contents of data.nc. A product measurement is stored as such; format 1 has dense effects only."""

from dataclasses import astuple

import numpy as np
import xarray as xr

from inregion.data.model import CountData
from inregion.data.noise import Background, Rounds, Scatter
from inregion.measurement import Measurement
from inregion.measurement.dense import DenseMeasurement
from inregion.measurement.product import ProductMeasurement
from inregion.measurement.readout import Calibration, ReadoutMeasurement
from inregion.spaces.process import ProcessSpace, space_of
from inregion.spaces.space import Space
from inregion.storage.variables import MATRIX, complex_parts, complex_values, variable

# In the order of the fields of `Scatter` and of `Background`.
_SCATTER = {
    "rounds_statistic": "Pearson's χ² between the rounds that were added up",
    "rounds_mean": "its mean under shot noise",
    "rounds_variance": "its variance under shot noise",
    "rounds_freedom": "its degrees of freedom",
}
_BACKGROUND = {
    "background": "mean background counts, which the effects already hold",
    "background_variance": "variance of that mean, if it was counted",
    "background_rate_slope": "derivative by the count of the log of the rate that scales the background",
}


def data_to_dataset(data: CountData) -> xr.Dataset:
    return xr.Dataset(
        {
            **_variables(data.measurement),
            "counts": variable("times each outcome was seen", data.counts, "outcome"),
            "setting": variable("setting in which each outcome was counted", data.setting, "outcome"),
            "subsystems": variable("dimension of each subsystem", data.space.dims, "subsystem"),
            **_fields(_SCATTER, data.rounds.scatter if data.rounds else None),
            **_fields(_BACKGROUND, data.background, "outcome"),
        },
        attrs={"conventions_assumed": "\n".join(data.conventions), "source": data.source}
        | space_attributes(data),
    )


def space_attributes(data: CountData) -> dict[str, str | int]:
    """What data.nc and a result say of the space, beside its subsystems."""
    space = data.space
    order = {"numbered_from_right": int(space.numbered_from_right)} if isinstance(space, ProcessSpace) else {}
    return {"space": space.kind, "letters": " ".join(data.letters), **order}


def data_from_dataset(dataset: xr.Dataset) -> CountData:
    scatter = [dataset[name].item() for name in _SCATTER if name in dataset]
    background = [dataset[name].values for name in _BACKGROUND if name in dataset]
    return CountData(
        _measurement(dataset),
        dataset["counts"].values,
        dataset["setting"].values,
        tuple(dataset.attrs["conventions_assumed"].splitlines()),
        dataset.attrs["source"],
        space=_space(dataset),
        rounds=Rounds(dataset["counts"].values, Scatter(*scatter)) if scatter else None,
        background=Background(*background) if background else None,
        letters=tuple(dataset.attrs.get("letters", "").split()),
    )


def _space(dataset: xr.Dataset) -> Space | None:
    if "subsystems" not in dataset:
        return None
    kind, from_right = dataset.attrs.get("space", Space.kind), bool(dataset.attrs.get("numbered_from_right"))
    return space_of(dataset["subsystems"].values.tolist(), kind, from_right)


def _fields(names: dict[str, str], owner: Scatter | Background | None, *dims: str) -> dict[str, xr.Variable]:
    if owner is None:
        return {}
    return {
        name: variable(names[name], values, *dims) for name, values in zip(names, astuple(owner), strict=True)
    }


def _variables(measurement: Measurement) -> dict[str, xr.Variable]:
    if isinstance(measurement, ReadoutMeasurement):
        tables, dims = np.stack(measurement.calibration.tables), ("table", "prepared", "read")
        return _variables(measurement.ideal) | {
            "calibration": variable("readout counts, which mix the effects within each basis", tables, *dims)
        }
    if not isinstance(measurement, ProductMeasurement):
        return complex_parts("effects", "effect of each outcome", measurement.effects, "outcome", *MATRIX)
    factors, dims = np.concatenate(measurement.factors), ("factor", "qubit_row", "qubit_column")
    per_outcome = {
        "place": ("place of the effect in the grid of the qubits' factors", measurement.index),
        "scale": ("multiplier of the product of factors", measurement.scale),
        "offset": ("multiple of the identity that is added to the effect", measurement.offset),
    }
    return {
        **complex_parts("factors", "one-qubit factors of the effects, qubit after qubit", factors, *dims),
        "grid": variable("number of factors of each qubit", measurement.grid, "qubit"),
        **{name: variable(*pair, "outcome") for name, pair in per_outcome.items() if pair[1] is not None},
    }


def _measurement(dataset: xr.Dataset) -> Measurement:
    if "calibration" in dataset:
        ideal = _measurement(dataset.drop_vars("calibration"))
        return ReadoutMeasurement(ideal, Calibration(list(dataset["calibration"].values)))
    if "grid" not in dataset:
        return DenseMeasurement(complex_values(dataset, "effects"))
    factors = np.split(complex_values(dataset, "factors"), np.cumsum(dataset["grid"].values)[:-1])
    scale, offset = (dataset[name].values if name in dataset else None for name in ("scale", "offset"))
    return ProductMeasurement(factors, dataset["place"].values, scale, offset)
