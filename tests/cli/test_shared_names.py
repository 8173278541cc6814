"""quantities.csv, quantities.tex and plots/city are names that a user may have chosen too."""

import csv
from pathlib import Path

import pytest

from benchmarks.commands import series_file
from inregion.report.manuscript import quantities_csv, quantities_tex

NAMES = ("quantities.csv", "quantities.tex", "plots/city.pdf", "plots/city.png")


@pytest.fixture
def only_city(monkeypatch):
    for name in ("page_plots", "plot_in_turn"):
        monkeypatch.setattr(f"inregion.cli.single.{name}", lambda result: {})
    monkeypatch.setattr("inregion.cli.single.page", lambda result, plots: "")
    monkeypatch.setattr("inregion.cli.series.series_plots", lambda series: {})
    monkeypatch.setattr("inregion.cli.series.series_page", lambda series, plots: "")


def test_a_users_files_stay_with_a_warning_and_ours_are_replaced(counts, command, only_city):
    Path("out/plots").mkdir(parents=True)
    mine = "quantity,estimate,error,lower,upper\nfidelity,0.9,0.1,0.7,1\n"
    for name in NAMES:
        Path("out", name).write_text(mine)
    for _ in range(2):  # the second time they lie beside a result
        status, _, err = command(counts, "--out", "out", "--fast")
        assert (status, err.count("was kept")) == (0, 4)
        assert all(Path("out", name).read_text() == mine for name in NAMES)

    for name in NAMES:
        Path("out", name).unlink()
    command(counts, "--out", "out", "--fast")
    before = [Path("out", name).read_bytes() for name in NAMES]
    assert command(counts, "--out", "out", "--fast", "--target", "Bell")[::2] == (0, "")
    assert all(Path("out", name).read_bytes() != old for name, old in zip(NAMES, before, strict=True))
    assert Path("out/quantities.csv").read_bytes() == quantities_csv("out/region.nc").encode()
    assert Path("out/quantities.tex").read_text("utf-8") == quantities_tex("out/region.nc")


def test_counts_in_a_file_called_quantities_csv_stay(counts, command, no_pages):
    content = counts.rename("quantities.csv").read_bytes()
    assert command("quantities.csv", "--out", ".", "--fast")[0] == 0
    assert Path("quantities.csv").read_bytes() == content


@pytest.mark.slow
def test_a_series_has_one_table_and_city_plots_unless_it_is_long(counts, command, only_city, monkeypatch):
    arguments = series_file(Path(), 2), "--out", "out", "--fast", "--by", "sample", "--cores", "1"
    assert command(*arguments)[::2] == (0, "")
    assert all(Path("out/1", name).exists() for name in NAMES)
    monkeypatch.setattr("inregion.cli.series.MOST_CITY_PLOTS", 1)
    assert command(*arguments, "--target", "Bell")[::2] == (0, "")
    assert not Path("out/1/plots").exists()
    header, *rows = csv.reader(Path("out/quantities.csv").read_text().splitlines())
    assert header[:2] == ["experiment", "quantity"]
    assert [row[0] for row in rows if row[1] == "fidelity"] == ["0", "1"]
