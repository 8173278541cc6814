"""Bad input gets one short message before any sampling, and earlier output stays whole."""

import errno
import os
from pathlib import Path

import pytest
import xarray as xr

import inregion


@pytest.fixture
def earlier(counts):
    """A check that the output of an earlier run is all that the folder holds."""
    files = {Path("out", name): name for name in ("region.nc", "report.html")}
    Path("out").mkdir()
    for path, content in files.items():
        path.write_text(content)
    return lambda: {path: path.read_text() for path in Path("out").iterdir()} == files


@pytest.fixture
def no_estimate(monkeypatch):
    monkeypatch.setattr(
        "inregion.analysis.certify.estimate", lambda data: pytest.fail("the computation began")
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("missing.csv", "missing.csv"),
        ("negative.csv", "line 2"),
        ("a\x1b[2J.csv", r"a\x1b[2J.csv"),
        ("counts.csv --\x1b", r"unrecognized arguments: --\x1b"),
        ("counts.csv --credibility 95", "--credibility is 95.0; give a number from"),
        ("counts.csv --credibility nan", "--credibility is nan"),
        ("counts.csv --cores 0", "--cores is 0"),
        ("counts.csv --seed -1", "--seed is -1"),
        ("counts.csv --target-error 0", "--target-error is 0.0"),
        ("counts.csv --max-steps 10", "--max-steps is 10"),
        ("counts.csv --max-steps inf", "invalid count"),
        ("counts.csv --prior-scale 10", "--prior-scale belongs to the Gaussian prior"),
        ("counts.csv --method best", "invalid choice"),
        ("counts.csv --target Bel", "neither a file nor a name"),
        ("counts.csv --target HHH", "dimension 8"),
        ("counts.csv --target negative.csv", "negative.csv"),
        ("counts.csv --conf missing.txt", "a conf file belongs to Kwiat data"),
        ("counts.csv --out counts.csv", "is not a folder"),
        ("counts.csv --out counts.csv/below", "is not a folder"),
        ("counts.csv --out blocked", "region.nc is a folder"),
        ("counts.csv --out \udcff", "not UTF-8"),
        ("counts.csv --out a\\b", "has a backslash"),
        ("counts.csv --observable XQ", "XQ"),
        ("counts.csv --observable a=XX --observable a=ZZ", "'a'"),
        ("counts.csv --samples -1", "--samples is -1"),
        ("counts.csv --method paper --sampler gradient", "gradient"),
        ("counts.csv --by delay", "delay"),
        ("out/region.nc", "would be overwritten"),
        ("out/region.nc --out new/../out", "would be overwritten"),
        ("counts.csv --calibration out/report.html", "would be overwritten"),
        ("counts.csv --observable a=out/region.nc", "would be overwritten"),
        ("series.csv --by delay --out .", "would be overwritten"),
    ],
)
def test_refusals(command, earlier, no_estimate, arguments, message):
    Path("negative.csv").write_text("H,1\nV,-2\nD,3\nR,4\n")
    Path("series.csv").touch()
    Path("blocked/region.nc").mkdir(parents=True)
    status, out, err = command("--out", "out", "--json", *arguments.split())
    assert status in (1, 2)
    assert out == ""
    assert message in err
    assert len(err.splitlines()) <= 2
    assert err.replace("\n", "").isprintable()
    assert earlier()


def test_a_refusal_creates_no_folder(counts, command):
    assert command("missing.csv", "--out", "new/folder")[0] == 1
    assert list(Path().iterdir()) == [Path(counts.name)]


@pytest.mark.skipif(os.geteuid() == 0, reason="root can write in any folder")
def test_unwritable_folder(counts, command, no_estimate):
    Path("locked").mkdir(mode=0o555)
    status, _, err = command(counts, "--out", "locked/out")
    assert (status, "cannot write in" in err) == (1, True)


@pytest.mark.parametrize(
    ("owner", "writer", "name"),
    [
        (xr.Dataset, "to_netcdf", "region.nc"),
        (Path, "write_text", "report.html"),
        (Path, "write_bytes", "real.png"),
    ],
)
def test_a_full_disk_replaces_no_file(counts, command, earlier, monkeypatch, owner, writer, name):
    def fail(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(owner, writer, fail)
    status, out, err = command(counts, "--out", "out", "--fast")
    assert (status, out, err.count("could not write")) == (1, "", 1)
    assert f"{name}: No space left" in err
    assert earlier()


def test_a_failure_inside_netcdf_names_the_file(counts, command, earlier, no_pages, monkeypatch):
    def fail(*_, **__):
        raise RuntimeError("NetCDF: HDF error")

    monkeypatch.setattr(xr.Dataset, "to_netcdf", fail)
    status, _, err = command(counts, "--out", "out", "--fast")
    assert (status, f"could not write {Path('out/region.nc')}: NetCDF" in err) == (1, True)
    assert earlier()


@pytest.mark.parametrize("keywords", [{"credibility": "0.9"}, {"cores": 1.5}, {"target": object()}])
def test_python_keywords_of_the_wrong_kind(counts, no_estimate, keywords):
    with pytest.raises(inregion.InputError, match=next(iter(keywords))):
        inregion.certify(counts, **keywords)
