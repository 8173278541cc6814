"""Plans: their table, what they promise, and what is refused."""

import io

import numpy as np
import pandas as pd
import pytest
from agreement import LIMIT
from scipy.stats import binomtest
from shared_files import ROOT

import inregion
from benchmarks.compare import MISREADINGS
from benchmarks.coverage.designs import Accidentals, Pauli
from benchmarks.coverage.states import Prepared, decayed, ghz, lopsided, white
from benchmarks.plan import chances, even_shots, filled, holds_under_drift, misread, repeats
from inregion.cli.main import main
from inregion.paper.simulation.measurements import measured, pauli_measurement

PILOT, GATE = (ROOT / "examples" / f"{name}.csv" for name in ("counts", "gate"))
BELL = white(ghz(2), 0.02)


def command(*arguments):
    return main(["plan", str(PILOT), "--target", "Bell", *map(str, arguments)])


def test_every_round_has_every_basis_in_an_order_of_its_own():
    table = inregion.plan(BELL, target="Bell", error=0.002, rounds=4)
    assert list(table.columns) == ["round", "basis", "shots"]
    assert table["round"].tolist() == sorted([1, 2, 3, 4] * 9)
    orders = table.groupby("round")["basis"].agg(tuple)
    assert (orders.nunique(), {len(set(each)) for each in orders}) == (4, {9})
    assert table.equals(inregion.plan(BELL, target="Bell", error=0.002, rounds=4))
    assert not table.equals(inregion.plan(BELL, target="Bell", error=0.002, rounds=4, seed=1))


def test_a_bell_state_gets_the_shots_of_its_three_parities():
    """F = (1 + ⟨XX⟩ − ⟨YY⟩ + ⟨ZZ⟩)/4, so these get nine tenths of the shots and a third of the rest."""
    shots = inregion.plan(BELL, target="Bell", error=0.0005).groupby("basis")["shots"].sum()
    each = 3 * (1 - 0.98**2) / 16 / 0.0005**2
    assert shots[["XX", "YY", "ZZ"]].to_numpy() == pytest.approx(each, rel=0.1)
    assert shots[["XX", "YY", "ZZ"]].sum() / shots.sum() == pytest.approx(0.9 + 0.1 / 3, abs=0.002)


def test_a_ghz_state_needs_at_most_half_the_shots_of_an_even_split():
    state = white(ghz(3), 0.02)
    assert 2 * inregion.plan(state, target="GHZ", error=0.002)["shots"].sum() < even_shots(
        state, ghz(3), 0.002
    )


def test_each_named_quantity_reaches_the_error():
    errors = inregion.plan(BELL, target="Bell", observables=["XY", "ZX"], error=0.01).attrs["errors"]
    assert list(errors) == ["fidelity", "XY", "ZX"]
    assert errors["fidelity"]["error"] < 0.0104
    assert [errors[name]["error"] for name in ("XY", "ZX")] == pytest.approx([0.01, 0.01], rel=0.1)


def test_a_generous_error_gets_one_shot_in_each_row():
    table = inregion.plan(BELL, target="Bell", error=0.5)
    assert (table["shots"] == 1).all()
    assert table.attrs["errors"]["fidelity"]["error"] < 0.3


@pytest.mark.parametrize("saved_as", ["text", "spreadsheet's text", "workbook"])
def test_certify_reads_the_table_once_it_is_filled_in(tmp_path, capsys, saved_as):
    assert command("--error", 0.004, "--out", tmp_path / "plan.csv") == 0
    with pytest.raises(inregion.InputError, match="fill in the counts"):
        inregion.load(tmp_path / "plan.csv")
    empty, state = pd.read_csv(tmp_path / "plan.csv"), decayed(lopsided(2), 0.1)
    table = filled(empty.dropna(axis=1), chances(empty, state), np.random.default_rng(0))
    assert list(table.columns) == list(empty.columns)
    as_numbers = table.rename(columns={"00": 0, "01": 1, "10": 10, "11": 11})
    if saved_as == "text":
        table.to_csv(path := tmp_path / "plan.csv", index=False)
    elif saved_as == "workbook":
        as_numbers.to_excel(path := tmp_path / "plan.xlsx", index=False)
    else:
        as_numbers.to_csv(
            path := tmp_path / "plan.csv", index=False, sep=";", lineterminator="\r\n", encoding="utf-8-sig"
        )
    data = inregion.load(path)
    assert data.rounds
    assert f"Take {data.copies:,.0f} shots" in capsys.readouterr().out
    found = inregion.certify(data, target=lopsided(2), fast=True).sel(quantity="fidelity")
    assert abs(found["estimate"] - np.vdot(lopsided(2), state).real) < LIMIT * found["error"]


def test_without_a_file_the_table_alone_goes_to_stdout(capsys):
    assert command("--error", 0.01, "--rounds", 2) == 0
    out, err = capsys.readouterr()
    assert pd.read_csv(io.StringIO(out)).shape == (18, 7)
    assert "2 shuffled rounds" in err


def test_nothing_is_overwritten(tmp_path, capsys):
    (tmp_path / "plan.csv").write_text("a day's counts")
    (tmp_path / "link.csv").symlink_to(tmp_path / "nowhere")
    for name in ("plan.csv", "link.csv"):
        assert command("--error", 0.01, "--out", tmp_path / name) == 1
        assert "never replaces" in capsys.readouterr().err
    assert (tmp_path / "plan.csv").read_text() == "a day's counts"
    assert not (tmp_path / "nowhere").exists()


def test_the_command_refuses_in_its_own_flags(capsys):
    for flags, reason in (
        (["--error=0"], "--error is 0.0"),
        (["--error=1", "--gate=CZ"], "not that of a process"),
    ):
        assert command(*flags) == 1
        assert reason in capsys.readouterr().err


def test_the_calibration_that_a_refusal_asks_for_gives_half_of_the_variance():
    def planned(calibration_shots):
        pilot = misread(BELL, 20_000, list(calibration_shots * MISREADINGS[:2]), np.random.default_rng(0))
        return inregion.plan(pilot, target="Bell", error=0.002).attrs["errors"]["fidelity"]

    with pytest.raises(inregion.InputError, match=r"calibration alone .* It has 2,000 shots") as refusal:
        planned(2000)
    found = planned(int(str(refusal.value).split("about ")[1].split(", which")[0].replace(",", "")))
    assert [found["error_shots"], found["error_calibration"]] == pytest.approx(
        [0.002 / np.sqrt(2)] * 2, rel=0.1
    )


def test_what_makes_a_plan_doubtful_is_said():
    rng, ideal = np.random.default_rng(0), pauli_measurement(2)
    blurred = ideal.changed(effects=0.9 * ideal.effects + 0.025 * np.eye(4))
    uneven = measured(rng, ideal, BELL, 5000)
    for source, reason in [
        (Pauli(2, 100).counts(rng, BELL), "is itself uncertain"),
        (ghz(2), "is pure"),
        (measured(rng, blurred, BELL, 5000), "not projectors"),
        (uneven.changed(counts=uneven.counts * rng.integers(1, 3, 36)), "scale factor is"),
    ]:
        with pytest.warns(UserWarning) as caught:
            inregion.plan(source, target="Bell", error=0.005)
        assert any(reason in str(each.message) for each in caught)
    assert not inregion.plan(PILOT, target="Bell", error=0.005).attrs["warnings"]


def test_what_cannot_be_planned_is_refused():
    data = inregion.load(PILOT)
    for source, keywords, reason in [
        (inregion.load(GATE, process=True), {}, "not that of a process"),
        (np.eye(3) / 3, {}, "this is 1 qutrit"),
        (np.eye(128) / 128, {}, "this is 7 qubits"),
        (np.array([1, 0, 0, 1]), {}, "must be a density matrix"),
        (np.diag([1.2, -0.2]), {}, "not Hermitian and positive"),
        (Accidentals(4, 50).counts(np.random.default_rng(0), BELL), {}, "has a background"),
        (data.changed(counts=data.counts * (data.setting > 0)), {}, "spans only 15 of 16"),
        (BELL, {"target": None}, "say what the error is of"),
        (BELL, {"error": np.nan}, "error is nan"),
        (BELL, {"error": 1e-9}, "error is too small"),
        (BELL, {"rounds": 0}, "rounds is 0"),
    ]:
        with pytest.raises(inregion.InputError, match=reason):
            inregion.plan(source, **{"target": "Bell", "error": 0.01} | keywords)


@pytest.mark.slow
@pytest.mark.parametrize("pilot_shots", [0, 5000])
def test_a_simulated_plan_gives_the_wanted_error(pilot_shots):
    rng, runs, prepared = np.random.default_rng(0), 100, Prepared(decayed(ghz(3, 0.3), 0.02), ghz(3))
    source = Pauli(3, pilot_shots).counts(rng, prepared.state) if pilot_shots else prepared.state
    table = inregion.plan(source, target="GHZ", error=0.003)
    errors, deviations, _ = repeats(table, prepared, runs, rng)
    assert np.median(errors) == pytest.approx(0.003, rel=0.1)
    assert deviations.std() == pytest.approx(0.003, rel=LIMIT / np.sqrt(2 * runs))
    evenly = table.assign(shots=int(table["shots"].mean()))
    assert np.median(repeats(evenly, prepared, 5, rng)[0]) > 1.2 * 0.003


@pytest.mark.slow
def test_a_plan_for_a_nonlinear_quantity_allows_for_its_bias():
    prepared = Prepared(BELL, ghz(2))
    table = inregion.plan(BELL, quantities=["concurrence"], error=0.01)
    errors = repeats(table, prepared, 40, np.random.default_rng(0), "concurrence")[0]
    assert errors.mean() == pytest.approx(0.01, rel=0.2)


@pytest.mark.slow
def test_shuffled_rounds_hold_the_mean_fidelity_under_a_drift():
    rng, runs = np.random.default_rng(0), 40
    plans = [inregion.plan(white(ghz(3), 0.02), target="GHZ", error=0.002, seed=seed) for seed in range(runs)]
    in_order = plans[0].groupby("basis", as_index=False)["shots"].sum()
    shuffled, control = (
        sum(holds_under_drift(table, table["shots"], rng) for table in tables)
        for tables in (plans, [in_order] * runs)
    )
    assert binomtest(shuffled, runs, 0.9, alternative="less").pvalue > 1e-3
    assert binomtest(control, runs, 0.9, alternative="less").pvalue < 1e-3
