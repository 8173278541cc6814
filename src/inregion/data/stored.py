"""The contents of data.nc."""

import xarray as xr

from inregion.data.model import CountData
from inregion.storage.variables import MATRIX, complex_parts, complex_values, variable


def data_to_dataset(data: CountData) -> xr.Dataset:
    return xr.Dataset(
        {
            **complex_parts("effects", "effect of each outcome", data.effects, "outcome", *MATRIX),
            "counts": variable("times each outcome was seen", data.counts, "outcome"),
            "setting": variable("setting in which each outcome was counted", data.setting, "outcome"),
        },
        attrs={"conventions_assumed": "\n".join(data.conventions), "source": data.source},
    )


def data_from_dataset(dataset: xr.Dataset) -> CountData:
    return CountData(
        complex_values(dataset, "effects"),
        dataset["counts"].values,
        dataset["setting"].values,
        tuple(dataset.attrs["conventions_assumed"].splitlines()),
        dataset.attrs["source"],
    )
