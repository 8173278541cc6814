"""Stored files are whole or absent, and a bad one is named with its remedy."""

import numpy as np
import pytest
import xarray as xr

from inregion.errors import InputError
from inregion.storage import netcdf
from inregion.storage.atomic import replacing
from inregion.storage.variables import variable

VALUES = np.linspace(1, 2, 500)
DATASET = netcdf.stamped(
    xr.Dataset({"u": variable("a test", VALUES, "level")}), "region", 7, {"b": 1, "a": 2}
)


@pytest.fixture
def stored(tmp_path):
    netcdf.write(DATASET, tmp_path / "region.nc")
    return tmp_path / "region.nc"


def test_a_file_returns_its_numbers_and_its_origin(stored):
    for dataset in (netcdf.read(stored, "region"), xr.load_dataset(stored)):
        xr.testing.assert_identical(dataset, DATASET)
        assert dataset.attrs["settings"] == '{"a": 2, "b": 1}'


@pytest.mark.parametrize("share", [0, 0.01, 0.5, 0.99])
def test_a_truncated_file_is_refused(stored, share):
    content = stored.read_bytes()
    stored.write_bytes(content[: int(share * len(content))])
    with pytest.raises(InputError, match=r"region\.nc is truncated.*Delete it"):
        netcdf.read(stored)


def test_one_flipped_bit_among_the_numbers_is_noticed(stored):
    content = bytearray(stored.read_bytes())
    content[content.index(VALUES[100:102].tobytes())] ^= 1
    stored.write_bytes(content)
    with pytest.raises(InputError, match=r"region\.nc is damaged.*Delete it"):
        netcdf.read(stored)


@pytest.mark.parametrize(
    ("dataset", "message"),
    [
        (DATASET.drop_attrs(), "was not written by inregion. Delete it"),
        (DATASET.assign_attrs(kind="data"), "holds 'data' where 'region' is needed"),
        (DATASET.assign_attrs(format_version=99), "has format version 99.*Upgrade inregion"),
    ],
)
def test_another_file_is_refused(stored, dataset, message):
    netcdf.write(dataset, stored)
    with pytest.raises(InputError, match=message):
        netcdf.read(stored, "region")


def test_a_failed_write_keeps_the_earlier_file_and_leaves_nothing_else(stored):
    with (
        pytest.raises(OSError, match=r"could not write .*region\.nc.*free space"),
        replacing(stored) as temporary,
    ):
        temporary.write_text("half")
        raise OSError(28, "No space left on device")
    assert list(stored.parent.iterdir()) == [stored]
    xr.testing.assert_identical(netcdf.read(stored), DATASET)


def test_two_writers_of_one_file_do_not_mix(tmp_path):
    with replacing(tmp_path / "file") as first, replacing(tmp_path / "file") as second:
        first.write_text("first")
        second.write_text("the second")
    assert (tmp_path / "file").read_text() == "first"
