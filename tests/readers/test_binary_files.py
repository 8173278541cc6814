"""npz, MAT and data.nc, and the limits of every packed format."""

import io
import pickle
import struct
import tracemalloc
import zipfile

import netCDF4
import numpy as np
import openpyxl
import pytest
import scipy.io
from count_files import basis_arrays, basis_rows, log_likelihoods, random_state, same_likelihood, saved

from inregion import InputError, load
from inregion.data.stored import data_to_dataset
from inregion.storage.netcdf import stamped, write

DATA = basis_arrays(basis_rows())


def npz(**arrays):
    np.savez(buffer := io.BytesIO(), **arrays)
    return buffer.getvalue()


def mat(effects=DATA.effects, counts=DATA.counts, compressed=True, **others):
    variables = {"dim": 4, "Emn": np.moveaxis(effects, 0, 2), "Nm": counts, **others}
    scipy.io.savemat(buffer := io.BytesIO(), variables, do_compression=compressed)
    return buffer.getvalue()


def archive(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return buffer.getvalue()


def test_npz(tmp_path):
    data = load(saved(tmp_path, npz(effects=DATA.effects, counts=DATA.counts, setting=DATA.setting, truth=1)))
    assert same_likelihood(data, DATA)
    assert (data.source, data.conventions[0]) == ("counts", "Not used: the array 'truth'.")


def test_data_nc_keeps_its_conventions_and_other_kinds_are_refused(tmp_path):
    stored = load((DATA.effects, DATA.counts))
    write(stamped(data_to_dataset(stored), "data", 0, {}), path := tmp_path / "data.nc")
    assert same_likelihood(load(path), stored)
    assert load(path).conventions == stored.conventions != ()
    write(stamped(data_to_dataset(stored), "region", 0, {}), path)
    with pytest.raises(InputError, match="holds no counts"):
        load(path)


@pytest.mark.parametrize("compressed", [False, True])
@pytest.mark.parametrize(
    ("kept", "settings"),
    [
        (np.arange(36), 9),
        (np.delete(np.arange(36), [0, 6, 35]), 9),
        (np.random.default_rng(0).permutation(36), 1),
        (np.random.default_rng(0).permutation(36)[:30], None),
    ],
    ids=["whole", "omitted", "shuffled", "both"],
)
def test_tomographer_likelihood_has_no_normalising_term(tmp_path, kept, settings, compressed):
    effects, counts = DATA.effects[kept], DATA.counts[kept]
    data = load(
        saved(tmp_path, mat(effects, counts, compressed, note="text", cell=np.array([1, "a"], object)))
    )
    direct = [counts @ np.log(np.einsum("kij,ji", effects, random_state(4, seed)).real) for seed in range(6)]
    assert log_likelihoods(data) == pytest.approx(np.subtract(direct[1:], direct[0]), rel=1e-9)
    if settings:
        assert (data.setting.max() + 1, len(data.counts)) == (settings, 36)


class Toucher:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return self.path.touch, ()


def test_nothing_is_unpickled(tmp_path):
    toucher = Toucher(tmp_path / "ran")
    for content in (pickle.dumps(toucher), npz(counts=np.array([toucher]), effects=DATA.effects)):
        with pytest.raises(InputError, match="pickle"):
            load(saved(tmp_path, content))
    assert not toucher.path.exists()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (npz(counts=DATA.counts, effects=DATA.effects)[:-40], "damaged or cut short"),
        (mat()[:-40], "damaged or cut short"),
        (mat(dim=3), "mixed dimensions"),
        (mat(Emn="text"), "Emn is of class char"),
        (mat(-DATA.effects), "is not positive"),
        (b"MATLAB 7.3".ljust(124) + b"\0\2IM", "-v7"),
        (b"\x89HDF\r\n\x1a\n", "damaged or cut short"),
        (archive({"counts.csv": "H,1"}), "unpack it"),
        (bytes(range(256)), "not recognised"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_faults_are_named(tmp_path, content, message):
    with pytest.raises(InputError, match=f"counts: .*{message}"):
        load(saved(tmp_path, content))


def test_missing_file_folder_and_needless_conf(tmp_path):
    with pytest.raises(InputError, match="absent: there is no such file"):
        load(tmp_path / "absent")
    with pytest.raises(InputError, match="is a folder"):
        load(tmp_path)
    with pytest.raises(InputError, match="belongs to Kwiat data"):
        load(saved(tmp_path, mat()), conf=saved(tmp_path, "conf.NQubits=2;", "conf"))


def huge_npz(path):
    header = {"descr": "<c16", "fortran_order": False, "shape": (10**6, 32, 32)}
    np.lib.format.write_array_header_1_0(buffer := io.BytesIO(), header)
    path.write_bytes(archive({"effects.npy": buffer.getvalue()}))


def huge_mat(path):
    path.write_bytes(
        mat(compressed=False).replace(struct.pack("3i", 4, 4, 36), struct.pack("3i", 32, 32, 10**6))
    )


def huge_netcdf(path):
    with netCDF4.Dataset(path, "w") as file:
        file.kind = "data"
        for name, size in {"outcome": 10**6, "row": 32, "column": 32}.items():
            file.createDimension(name, size)
        file.createVariable("effects_real", float, ("outcome", "row", "column"), zlib=True)


def huge_workbook(path):
    path.write_bytes(archive({"xl/workbook.xml": b" " * 2**26 + b" "}))


def sparse_workbook(path):
    book = openpyxl.Workbook()
    for row in range(1, 200):
        book.active.cell(row, 16384, 1)
    book.save(path)


def huge_text(path):
    with path.open("wb") as file:
        file.truncate(2**28 + 1)


@pytest.mark.parametrize("make", [huge_npz, huge_mat, huge_netcdf, huge_workbook, sparse_workbook, huge_text])
def test_oversize_input_is_refused_before_memory_is_taken(tmp_path, make):
    make(path := tmp_path / "counts")
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="limit"):
            load(path)
        assert tracemalloc.get_traced_memory()[1] < 2**25
    finally:
        tracemalloc.stop()
