"""The data.nc that the workflow stores."""

from math import prod
from pathlib import Path

import numpy as np

from inregion.data.checks import check_effects_shape
from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.limits import MAX_EFFECT_ENTRIES, MAX_OUTCOMES
from inregion.readers.messages import unless_damaged


def read_data_nc(path: Path) -> CountData:
    from inregion.data.stored import data_from_dataset
    from inregion.storage.header import opened
    from inregion.storage.netcdf import read

    with unless_damaged("NetCDF file"):
        with opened(path) as file:
            if str(getattr(file, "kind", None)) != "data":
                raise InputError(
                    "this NetCDF or HDF5 file holds no counts that inregion wrote; give a data.nc"
                )
            shapes = {name: variable.shape for name, variable in file.variables.items()}
        if "effects_real" in shapes:  # a product measurement has factors instead
            check_effects_shape(shapes["effects_real"])
        if sum(map(prod, shapes.values())) > 2 * MAX_EFFECT_ENTRIES + 4 * MAX_OUTCOMES:
            raise InputError("its variables exceed the limit of any data.nc; give the file as it was written")
        data = data_from_dataset(read(path, "data"))
        if "grid" in shapes:
            data.measurement.rates(np.eye(data.dimension))  # fails here if the parts do not fit together
        return data
