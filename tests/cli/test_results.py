"""What `inregion certify` prints and writes."""

import json
import re
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from shared_files import ROOT, SHARED, needs_shared

import inregion
from inregion.report.facts import as_json
from inregion.report.page import page
from inregion.report.summary import summary
from inregion.report.wording import measured as with_error
from inregion.simulation.measurements import measured, square_root_measurement

MISFIT = "H,900\nV,100\nD,900\nA,900\nR,100\nL,100.5\n"


@pytest.fixture(scope="module")
def result():
    return inregion.certify(
        ROOT / "examples/counts.csv", seed=3, target_error=0.05, credibility=0.9, target="Bell"
    )


def strict_json(text):
    return json.loads(text, parse_constant=pytest.fail)


def elements(html):
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(html)
    return found


def test_the_command_stores_and_shows_what_python_returns(counts, command, result):
    options = "--out out --seed 3 --cores 2 --target-error 0.05 --credibility 0.9 --target Bell"
    status, out, err = command(counts, *options.split())
    assert (status, err) == (0, "")
    assert sorted(path.name for path in Path("out").iterdir()) == ["region.nc", "report.html"]
    stored = xr.load_dataset("out/region.nc")
    xr.testing.assert_identical(stored, result)
    assert all(each.attrs["long_name"] for each in stored.variables.values())
    assert out.startswith(summary(stored))
    assert Path("out/report.html").read_text(encoding="utf-8") == page(stored)


def test_summary_and_page_show_the_findings(result):
    for text in (summary(result), page(result)):
        words = " ".join(text.split())
        assert f"rank {result['rank'].item()} and purity {result['purity_ml'].item():.4f}" in words
        assert f"[{result['fidelity_lower'].item():.4f}, {result['fidelity_upper'].item():.4f}]" in words
        for part in (
            "lies outside the 90% region",
            "Bures capacity",
            "not rejected",
            result.attrs["verdict"],
        ):
            assert part in words
        assert "first tensor factor" in words
        assert "warning." not in words.lower()


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (-38.6684, 0.0291, "-38.668 ± 0.029"),
        (1.8123e-11, 2.5e-13, "(1.812 ± 0.025)e-11"),
        (0.95, None, "0.95"),
        (1.0, 1e-16, "1"),
    ],
)
def test_numbers_show_two_digits_of_their_error(value, error, text):
    assert with_error(value, error) == text


def test_json_holds_the_numbers_of_the_dataset(result):
    found = strict_json(as_json(result))
    assert found["region"]["credibility"] == 0.9
    assert found["region"]["log_size_se"] == result["region_log_size_se"]
    assert found["plausible_region"]["log_lambda"] == result["log_lambda_crit"]
    assert found["properties"]["concurrence"]["upper"] == result["concurrence_upper"]
    assert found["rho"]["imag"]["lower"] == result["rho_lower_imag"].values.tolist()
    assert (found["target"]["log_lambda"], found["target"]["in_region"]) == (None, False)


def test_the_stated_region_lies_on_the_curves(result):
    drop, drops = -result["region_log_lambda"].item(), -result["log_lambda"].values
    above = np.searchsorted(drops, drop)
    assert result["credibility"][above - 1] <= 0.9 <= result["credibility"][above]
    assert result["log_size"][above - 1] <= result["region_log_size"] <= result["log_size"][above]


def test_fast_json_has_nulls_for_what_needs_sampling(counts, command):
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
    assert "article's algorithm, with the gaussian prior. S is relative" in " ".join(out.split())
    assert "with 10 times the inverse Fisher" in " ".join(Path("out/report.html").read_text("utf-8").split())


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


def test_hostile_names_stay_text(counts, command):
    name = '<script>x<img src=y>"\x1b[2J\x9b\u202e\udcff{{7*7}}'
    counts.rename(f"{name}.csv")
    Path(f"{name}.txt").write_text("1 0 0 1")
    status, out, err = command(f"{name}.csv", "--out", "o\x1bt", "--fast", "--target", f"{name}.txt")
    assert (status, err) == (0, "")
    assert out.replace("\n", "").isprintable()
    html = Path("o\x1bt/report.html").read_text(encoding="utf-8")
    assert html.count("&lt;script&gt;") == html.count("{{7*7}}") == 3
    assert_self_contained(html)


def assert_self_contained(html):
    found = elements(html)
    assert not {"script", "link", "iframe", "a"} & {tag for tag, _ in found}
    images = [attributes for tag, attributes in found if tag == "img"]
    assert len(images) >= 5
    assert all(image["src"].startswith("data:") and image["alt"] for image in images)
    assert not re.search(r"\b(nan|None|inf)\b", re.sub(r'"data:[^"]*"', "", html))


@pytest.mark.parametrize(("dimension", "outcomes"), [(2, 4), (3, 1200), (9, 100)])
def test_page_at_other_sizes(dimension, outcomes):
    rng = np.random.default_rng(0)
    data = measured(
        rng, square_root_measurement(rng, dimension, outcomes), np.eye(dimension) / dimension, 9999
    )
    html = page(inregion.certify(data, fast=True))
    assert_self_contained(html)
    assert html.count("|ρ|") == dimension**2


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
@pytest.mark.filterwarnings("ignore::inregion.inference.cautions.CountsWarning")
def test_original_samples_agree_with_their_canonical_reading(tmp_path, command, name, options):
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
