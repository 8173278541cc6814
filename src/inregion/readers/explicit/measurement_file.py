"""The effects of a measurement to simulate, in an .npz file that needs no counts."""

from pathlib import Path

import numpy as np

from inregion.data.checks import checked
from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.readers.explicit.arrays import from_mapping
from inregion.readers.explicit.numpy_files import npz_arrays
from inregion.readers.messages import within


def read_measurement(path: Path) -> CountData:
    """With one count for every outcome, in place of any that the file has."""
    with within(path):
        arrays = npz_arrays(path)
        given = [arrays[name] for name in ("effects", "kets") if name in arrays]
        if len(given) != 1:
            raise InputError("it needs either the array 'effects' or 'kets', and may have 'setting'")
        return checked(from_mapping(arrays | {"counts": np.ones(len(given[0]))}))
