"""`inregion certify --by`: a folder for each value, a table and a page."""

import csv
import json
import shutil
from pathlib import Path
from urllib.parse import unquote

import pytest
import xarray as xr
from figure_checks import layout_faults
from pages import assert_self_contained, elements, words

import inregion
from inregion.report.facts import facts
from inregion.report.images import plot_style
from inregion.report.labels import file_names
from inregion.report.series import Series
from inregion.report.series_page import series_plots

ONE_RESULT = {"region.nc", "report.html", "quantities.csv", "quantities.tex"}


def write_series(zeros_by_label):
    with Path("scan.csv").open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["sample", "basis", "0", "1"])
        for label, zeros in zeros_by_label.items():
            table.writerows([[label, "X", 60, 40], [label, "Y", 45, 55], [label, "Z", zeros, 20]])


def test_each_label_keeps_its_own_numbers_and_a_bad_one_loses_no_other(counts, command, no_pages):
    good = {"../up": 20, "=1+1": 30, "<b>": 40, "a": 50, "A": 60, "series.csv": 70, "$x^$": 80}
    write_series({"bad": -5} | good)
    status, out, err = command("scan.csv", "--out", "out", "--by", "sample", "--fast", "--observable=-Z")
    assert status == 1
    assert "sample 'bad' has no result" in err
    assert "line 4" in err
    assert sorted(path.name for path in Path().iterdir()) == ["counts.csv", "out", "scan.csv"]
    assert all(label in out for label in good)

    with Path("out/series.csv").open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["quantity"] == "'-Z"]
    assert list(rows[0]) == ["label", "quantity", "estimate", "error", "lower", "upper"]
    assert [row["label"] for row in rows] == [label.replace("=", "'=") for label in good]

    html = Path("out/report.html").read_text(encoding="utf-8")
    assert_self_contained(html, 2)
    assert "sample 'bad' has no result" in words(html)
    links = [Path("out", unquote(attributes["href"])) for tag, attributes in elements(html) if tag == "a"]
    links = list(dict.fromkeys(links))
    assert len({str(link).lower() for link in links}) == len(good)
    for (label, zeros), row, link in zip(good.items(), rows, links, strict=True):
        assert link.read_text() == f"scan.csv, sample {label}"
        stored = xr.load_dataset(link.with_name("region.nc")).sel(quantity="-Z")
        assert float(row["upper"]) == stored["upper"]
        assert float(row["estimate"]) == pytest.approx((20 - zeros) / (20 + zeros), abs=1e-3)


def test_json_has_for_each_member_what_it_would_get_alone(counts, command, no_pages):
    write_series({"0.5": 30, "-2": 70})
    status, out, err = command("scan.csv", "--out", "out", "--by", "sample", "--fast", "--json")
    found = json.loads(out)
    assert (status, err, found["failed"]) == (0, "", {})
    for label, data in inregion.load_series("scan.csv", by="sample").items():
        assert found["members"][label]["folder"] == label
        assert found["members"][label]["quantities"] == facts(inregion.certify(data, fast=True))["quantities"]


def test_a_batch_is_split_on_request(counts, command, no_pages):
    records = [
        {
            "counts": {"0": zeros if basis == 0 else 50, "1": 50},
            "metadata": {
                "experiment_type": "BatchExperiment",
                "composite_index": [child],
                "composite_metadata": [{"m_idx": [basis], "clbits": [0], "cond_clbits": None}],
            },
        }
        for child, zeros in enumerate((150, 50))
        for basis in range(3)
    ]
    Path("batch.json").write_text(json.dumps(records))
    status, _, err = command("batch.json", "--out", "out", "--fast")
    assert (status, "--series" in err) == (1, True)
    status, out, _ = command("batch.json", "--out", "out", "--fast", "--series", "--observable=Z", "--json")
    found = {label: each["quantities"]["Z"]["estimate"] for label, each in json.loads(out)["members"].items()}
    assert (status, found) == (0, pytest.approx({"0": 0.5, "1": 0}, abs=1e-3))


def test_the_cores_change_no_number(counts, command, no_pages):
    write_series({"a": 30, "bad": -1, "b": 70, "c": 5})
    runs = [
        command("scan.csv", "--out=out", "--by=sample", "--fast", "--json", f"--cores={n}") for n in (1, 3)
    ]
    assert runs[0] == runs[1]
    assert list(json.loads(runs[0][1])["members"]) == ["a", "b", "c"]


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in Path(folder).rglob("*") if path.is_file()}


def test_a_new_result_removes_all_of_the_earlier_one_and_nothing_else(counts, command, no_pages):
    def certify(source, out, *flags):
        command(source, "--out", out, "--fast", "--cores=1", *flags)
        return files_in(out)

    write_series({"a": 30, "b c": 70, "../up": 5, "d": 9})
    certify("scan.csv", "out", "--by=sample", "--observable=-Z")
    certify(counts, "out/alone")
    shutil.copytree("out/a", "out/sample a")
    mine = {"notes.txt", "b c/notes.txt", "plots/series_mine.png", ".mine.partial"}
    left_by_a_crash = {f"{place}.{'0' * 32}.partial" for place in ("", "plots/", "a/", "new/plots/")}
    for name in mine | left_by_a_crash:
        Path("out", name).parent.mkdir(parents=True, exist_ok=True)
        Path("out", name).touch()
    mine |= {f"{folder}/{name}" for folder in ("alone", "sample a") for name in ONE_RESULT}

    write_series({"a": 40, "d": -1})
    series = certify("scan.csv", "fresh", "--by=sample")
    assert certify("scan.csv", "out", "--by=sample") == series | mine
    assert certify(counts, "out") == ONE_RESULT | mine
    assert {each.name for each in Path("out").glob("*/")} == {"alone", "sample a", "b c", "plots"}
    assert certify("scan.csv", "out", "--by=sample") == series | mine


def test_a_users_files_with_our_names_stay(counts, command, no_pages):
    Path("out/0").mkdir(parents=True)
    for name in ("series.csv", "0/region.nc", "0/report.html"):
        Path("out", name).write_text("mine")
    assert command(counts, "--out", "out", "--fast")[0] == 0
    assert files_in("out") == {"series.csv", "0/region.nc", "0/report.html"} | ONE_RESULT


def test_a_fault_of_every_member_is_said_once_and_writes_nothing(counts, command):
    write_series({"a": 30, "b": 70})
    status, out, err = command("scan.csv", "--out", "out", "--by", "sample", "--target", "Bell")
    assert (status, out, err.count("dimension 4")) == (1, "", 1)
    assert not Path("out").exists()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("labels", "places"),
    [
        (["10", "-2", "1e2"], [10, -2, 100]),
        (["1", "1.0", "nan"], [0, 1, 2]),
        (["$x^$", "\x1b", "光", "子", "x" * 40 + "1" + "x" * 40, "x" * 40 + "2" + "x" * 40], range(6)),
    ],
)
def test_plots_put_numbers_at_their_values_and_show_other_labels_as_text(labels, places):
    numbers = {"estimate": 0.5, "error": 0.1, "lower": 0.3, "upper": 0.8}
    members = {label: {"quantities": {"$\\no$": numbers}, "warnings": []} for label in labels}
    (figure,) = series_plots(Series("scan.csv", "$_$", file_names(labels), members)).values()
    with plot_style():
        assert layout_faults(figure) == []
    (axes,) = figure.axes
    assert [bar.tolist() for bar in axes.collections[0].get_segments()] == [
        [[x, 0.3], [x, 0.8]] for x in places
    ]
    ticks = [tick.get_text() for tick in axes.get_xticklabels()]
    assert len(set(ticks)) == len(ticks)


@pytest.mark.slow
def test_only_a_shared_calibration_makes_the_errors_correlated(counts, command, no_pages):
    write_series({"a": 30, "b": 70})
    Path("readout.csv").write_text("prepared,0,1\n0,980,20\n1,50,950\n")
    for flags in ([], ["--calibration=readout.csv"]):
        status, out, _ = command("scan.csv", "--out=out", "--by=sample", "--fast", "--cores=1", *flags)
        for text in (out, Path("out/report.html").read_text("utf-8")):
            assert (status, "errors are correlated" in words(text)) == (0, bool(flags))


@pytest.mark.slow
def test_a_series_of_gates_is_replaced_as_a_whole(counts, command):
    rows = [f"{day},{given},{basis},{day + 50},50" for day in (1, 2) for given in "HVDR" for basis in "XYZ"]
    Path("gates.csv").write_text("\n".join(["day,input,basis,0,1", *rows]))
    status, out, err = command("gates.csv", "--out=out", "--by=day", "--gate=X", "--cores=1")
    assert (status, err) == (0, "")
    assert "2 of 2 processes have a result" in out and words(out).count("The ideal gate U is X") == 1
    assert {"plots/series_process_fidelity.pdf", "2/plots/ptm_gate.pdf"} <= files_in("out")
    assert command(counts, "--out=out", "--fast")[0] == 0
    assert not [name for name in files_in("out") if "ptm" in name or "chi" in name or "series" in name]
    assert {each.name for each in Path("out").glob("*/")} == {"plots"}
