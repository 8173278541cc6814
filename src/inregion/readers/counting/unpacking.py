"""Counts that came ready-made, as arrays or in a data.nc, back into records, so that `qubits` applies."""

import numpy as np

from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.measurement.product import ProductMeasurement
from inregion.measurement.readout import ReadoutMeasurement
from inregion.readers.records import Dense, Products, Records
from inregion.spaces.process import ProcessSpace


def records_of(data: CountData) -> Records:
    if isinstance(data.space, ProcessSpace):
        raise InputError("these data hold a process already; give the options with the original files")
    measurement = data.measurement
    is_calibrated = isinstance(measurement, ReadoutMeasurement)
    if is_calibrated or np.any(data.background_variances):  # records would lose their noise
        held = "a readout calibration" if is_calibrated else "a counted background"
        raise InputError(f"these data hold {held} already; give the options with the original files")
    if isinstance(measurement, ProductMeasurement) and measurement.offset is None:
        choices = np.stack(np.unravel_index(measurement.index, measurement.grid), axis=1)
        products = Products(measurement.factors, choices)
        return Records(
            products, data.counts, data.conventions, data.setting, measurement.scale, letters=data.letters
        )
    return Records(
        Dense(data.effects),
        data.counts,
        data.conventions,
        data.setting,
        dims=data.space.dims,
        letters=data.letters,
    )
