"""What `inregion certify` prints and writes."""

import inspect
import json
import shutil
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from pages import assert_self_contained, words
from shared_files import ROOT, SHARED, needs_shared

import inregion
from inregion.cli.destination import RESULT_FILES
from inregion.cli.shared_names import SHARED_NAMES

MISFIT = "H,900\nV,100\nD,900\nA,900\nR,100\nL,100.5\n"


def strict_json(text):
    return json.loads(text, parse_constant=pytest.fail)


def test_the_command_stores_and_shows_what_python_returns(counts, command):
    options = "--seed 3 --cores 2 --target-error 0.05 --credibility 0.9 --target Bell --sampler hit-and-run"
    status, out, err = command(
        counts, *f"--out out {options} --samples 5 --observable ZZ --observable a=XY".split()
    )
    assert (status, err) == (0, "")
    keywords = {
        "seed": 3,
        "target_error": 0.05,
        "credibility": 0.9,
        "target": "Bell",
        "sampler": "hit-and-run",
    }
    result = inregion.certify(counts, samples=5, observables={"ZZ": "ZZ", "a": "XY"}, **keywords)
    stored = xr.load_dataset("out/region.nc")
    xr.testing.assert_identical(stored, result)
    assert all(each.attrs["long_name"] for each in stored.variables.values())
    assert out.startswith(inregion.summarise(stored))
    assert Path("out/report.html").read_bytes() == inregion.write_report(stored, "again.html").read_bytes()

    assert sorted(path.name for path in Path("out").iterdir()) == [
        "plots",
        "quantities.csv",
        "quantities.tex",
        "region.nc",
        "report.html",
    ]
    starts = {path.name: path.read_bytes()[:4] for path in Path("out/plots").iterdir()}
    kinds = {"pdf": b"%PDF", "png": b"\x89PNG"}
    names = inregion.plot(stored)
    assert starts == {f"{name}.{kind}": start for name in names for kind, start in kinds.items()}
    written = {path.relative_to("out").as_posix() for path in Path("out").rglob("*.*")}
    assert set(RESULT_FILES) < written <= {*RESULT_FILES, *SHARED_NAMES}
    for path in Path("out/plots").glob("*.pdf"):
        assert b"/FontFile2" in path.read_bytes() and b"/Type3" not in path.read_bytes()


def test_a_new_run_leaves_no_plot_of_the_old_one(counts, command, no_pages):
    Path("out/plots").mkdir(parents=True)
    for name in ("capacities.pdf", "mine.pdf"):
        Path("out/plots", name).touch()
    assert command(counts, "--out", "out", "--fast")[0] == 0
    assert not Path("out/plots/capacities.pdf").exists()
    assert Path("out/plots/mine.pdf").exists()


def test_every_keyword_of_load_is_a_flag(counts, command, monkeypatch):
    keywords = set(inspect.signature(inregion.load).parameters) - {"source"}
    given = dict.fromkeys(keywords, "a") | {"circular": "minus", "plates": "hwp-qwp", "bit_order": "right"}
    given |= dict.fromkeys(("shots", "calibration_shots", "mean_of"), "20")
    given |= dict.fromkeys(("process", "lossy"), "True")

    def refuse(source, **received):
        assert {name: str(value) for name, value in received.items()} == given | {"ignore": "a,b"}
        raise inregion.InputError("bit_order is odd")

    monkeypatch.setattr("inregion.cli.single.load", refuse)
    flags = [f"--{name.replace('_', '-')}={value}".removesuffix("=True") for name, value in given.items()]
    assert command(counts, "--out", "out", *flags, "--ignore", "b") == (
        1,
        "",
        "inregion: --bit-order is odd\n",
    )


def test_a_tilde_is_the_home_folder_in_every_path(counts, command, no_pages, monkeypatch):
    home = shutil.copytree(ROOT / "examples", Path("home").absolute())
    monkeypatch.setenv("HOME", str(home))
    np.save(home / "ket.npy", [1, 0, 0, 1])
    np.save(home / "zz.npy", np.diag([1, -1, -1, 1]))
    paths = "--out=~/out --calibration=~/calibration.csv --target=~/ket.npy --observable=a=~/zz.npy"
    status, out, _ = command("~/misread.csv", *paths.split(), "--observable=~/zz.npy", "--fast", "--json")
    assert (status, list(strict_json(out)["quantities"])[-2:]) == (0, ["a", "~/zz.npy"])
    assert (home / "out/region.nc").exists()
    assert not Path("~").exists()


def test_fast_json_has_nulls_for_what_needs_sampling(counts, command, no_pages):
    status, out, err = command(counts, "--out", "out", "--fast", "--json")
    found = strict_json(out)
    assert (status, err, found["method"]) == (0, "", "laplace")
    assert found["region"]["log_lambda"] < 0
    assert (
        found["posterior"] is found["region"]["capacity_hs"] is found["properties"]["purity"]["mean"] is None
    )


def test_the_papers_method_and_the_gaussian_prior_are_named(counts, command):
    counts.write_text("H,80\nV,20\nD,60\nR,80\n")
    options = "--out out --method paper --prior gaussian --prior-scale 10 --max-steps 2e4"
    status, out, _ = command(counts, *options.split())
    assert status == 0
    assert "article's algorithm, with the Gaussian prior. S is relative" in " ".join(out.split())
    assert "10 times the inverse Fisher" in " ".join(Path("out/report.html").read_text("utf-8").split())


def test_warnings_reach_every_kind_of_user(counts, command):
    counts.write_text(MISFIT)
    with pytest.warns(UserWarning) as caught:
        messages = inregion.certify(counts, fast=True).attrs["warnings"].splitlines()
    assert [str(each.message) for each in caught] == messages
    assert [each[:19] for each in messages] == ["No state explains t", "1 of 6 counts are f"]
    _, text, _ = command(counts, "--out", "out", "--fast")
    status, out, err = command(counts, "--out", "out", "--fast", "--json")
    assert (status, strict_json(out)["warnings"]) == (0, messages)
    for shown in (" ".join(text.split()), err, Path("out/report.html").read_text(encoding="utf-8")):
        assert all(message in shown for message in messages)


def test_users_names_stay_text(counts, command):
    name = '<script>x<img src=y>"\x1b[2J\x9b\u202e\udcff{{7*7}}'
    counts.rename(f"{name}.csv")
    Path(f"{name}.txt").write_text("1 0 0 1")
    options = ["--fast", "--target", f"{name}.txt", "--observable", "<b>$x^$=ZZ"]
    status, out, err = command(f"{name}.csv", "--out", "o\x1bt", *options)
    assert (status, err) == (0, "")
    assert out.replace("\n", "").isprintable()
    html = Path("o\x1bt/report.html").read_text(encoding="utf-8")
    assert words(html).count("<script>") == words(html).count("{{7*7}}") == 3
    assert "⟨<b>$x^$⟩ = 0.9" in words(html)
    assert_self_contained(html, 5)


@pytest.mark.slow
@needs_shared
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("james2001/transcribed.csv", ["--circular", "minus"]),
        ("photon_16/example.xlsx", ["--circular", "minus"]),
        ("kwiat_eval/pythoneval_video.txt", []),
        (
            "kwiat_two_detectors/bell_psi_data.txt",
            ["--conf", SHARED / "data/kwiat_two_detectors/bell_psi_conf.txt"],
        ),
        ("spdc_36/counts.csv", []),
        ("tomographer/thedata.mat", []),
    ],
)
@pytest.mark.filterwarnings("ignore::inregion.analysis.cautions.CountsWarning")
def test_original_samples_agree_with_their_canonical_reading(tmp_path, command, no_pages, name, options):
    path = SHARED / "data" / name
    assert command(path, "--out", tmp_path, "--target-error", 0.1, *options)[0] == 0
    ours = xr.load_dataset(tmp_path / "region.nc")
    canonical = inregion.certify(path.with_name("canonical.npz"), target_error=0.1, levels=24, seed=1)
    for key in ("rho_ml_real", "rho_ml_imag", "fit_statistic", "fit_rejected"):
        assert ours[key].values == pytest.approx(canonical[key].values, rel=1e-5, abs=1e-5)
    for key in (
        "log_lambda_crit",
        "region_log_lambda",
        "region_log_size",
        "region_capacity_hs",
        "purity_mean",
    ):
        assert abs(ours[key] - canonical[key]) < 4.5 * np.hypot(ours[f"{key}_se"], canonical[f"{key}_se"])
