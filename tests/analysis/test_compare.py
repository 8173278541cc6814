"""Differences between two experiments."""

import json

import numpy as np
import pandas as pd
import pytest
from agreement import LIMIT
from scipy.stats import binomtest
from shared_files import ROOT

import inregion
from benchmarks.compare import CASES, Pair, trials
from benchmarks.coverage.designs import Pauli, Projectors, table_of
from benchmarks.coverage.states import ghz, white
from inregion.cli.main import main
from inregion.data.stored import data_to_dataset
from inregion.error_bars.difference import Difference, share_calibration
from inregion.error_bars.reading import Bracket, Reading
from inregion.storage.netcdf import stamped, write

COUNTS, MISREAD, CALIBRATION, GATE = (
    ROOT / "examples" / f"{name}.csv" for name in ("counts", "misread", "calibration", "gate")
)


def bracket(low, high=None, shots=0.01, calibration=0.0):
    reading = Reading(
        np.array(low), np.array(shots**2 + calibration**2), np.zeros(()), np.array([calibration])
    )
    return Bracket(reading, reading if high is None else reading.at(high), (0.0, 1.0))


def along_z(ones, shots):
    return {"Z": {"0": shots - ones, "1": ones}}


@pytest.mark.filterwarnings("ignore:In .*incomplete")
def test_two_proportions_get_the_interval_of_newcombe():
    """It adds the distances to the ends of Wilson's intervals in quadrature, and so is not symmetric."""
    found = inregion.compare(along_z(470, 500), along_z(1992, 2000), target="1").sel(quantity="fidelity")
    a, b = (binomtest(*each).proportion_ci(method="wilson") for each in ((470, 500), (1992, 2000)))
    below, above = np.hypot(0.996 - b.low, a.high - 0.94), np.hypot(b.high - 0.996, 0.94 - a.low)
    assert float(found["estimate"]) == pytest.approx(0.056)
    assert [0.056 - float(found["lower"]), float(found["upper"]) - 0.056] == pytest.approx(
        [below, above], rel=0.04
    )
    assert above > 1.2 * below


def test_the_differences_are_those_of_certify_and_change_sign_with_the_order():
    asked = {"target": "Bell", "observables": ["XY"], "quantities": ["tangle", "linear_entropy"], "seed": 3}
    a, b = (inregion.certify(each, fast=True, **asked) for each in (COUNTS, MISREAD))
    found, back = inregion.compare(COUNTS, MISREAD, **asked), inregion.compare(MISREAD, COUNTS, **asked)
    assert found["estimate"].values == pytest.approx((b["estimate"] - a["estimate"]).values)
    assert found["error"].values == pytest.approx(np.hypot(a["error"], b["error"]).values, rel=0.2)
    assert found["lower"].values == pytest.approx(-back["upper"].values)
    assert ((found["lower"] < found["estimate"]) & (found["estimate"] < found["upper"])).all()
    assert "the fidelity fell by 0.0962 [0.0820, 0.1099]" in found.attrs["sentence"]
    assert "the fidelity rose by 0.0962 [0.0820, 0.1099]" in back.attrs["sentence"]
    assert "the linear entropy rose" in found.attrs["sentence"]


def test_the_gaps_of_two_brackets_add_up():
    found = Difference(bracket(0.5, 0.52), bracket(0.6, 0.63), shared=False)
    reach = 1.96 * 0.01 * np.sqrt(2)
    assert found.interval(0.95) == pytest.approx((0.6 - 0.52 - reach, 0.63 - 0.5 + reach), abs=1e-5)


def test_a_shared_shift_beyond_the_range_still_cancels():
    a, b = (bracket(value, shots=1e-4, calibration=0.01) for value in (1.003, 1.007))
    found = Difference(a, b, shared=True)
    assert (found.estimate, found.error) == pytest.approx((0.004, 1e-4 * np.sqrt(2)))


def test_nothing_cancels_against_a_quantity_that_rests_at_zero():
    b = bracket(0.3, 0.3, shots=1e-4, calibration=0.01)
    resting, moving = (bracket(*values, shots=1e-4, calibration=0.01) for values in ((-0.1, 0), (0.1, 0.1)))
    assert Difference(resting, b, shared=True).error > 0.01 > 50 * Difference(moving, b, shared=True).error


def test_a_calibration_is_recognised_by_its_counts(tmp_path):
    table = pd.read_csv(CALIBRATION, dtype={"prepared": str, "outcome": str})
    as_dict = {name: dict(rows[["outcome", "count"]].to_numpy()) for name, rows in table.groupby("prepared")}
    first = inregion.load(MISREAD, calibration=CALIBRATION)
    write(stamped(data_to_dataset(first), "data", 0, {}), tmp_path / "data.nc")
    same = [inregion.load(COUNTS, calibration=each) for each in (table[::-1], as_dict)]
    assert all(share_calibration(first, each) for each in [*same, inregion.load(tmp_path / "data.nc")])
    table.loc[0, "count"] += 1
    assert not share_calibration(first, inregion.load(MISREAD, calibration=table))
    assert not share_calibration(first, inregion.load(MISREAD))
    assert not share_calibration(inregion.load(COUNTS), inregion.load(MISREAD))


def test_a_background_that_was_counted_once_for_both_cancels():
    table, rates = table_of(4, white(ghz(2), 0.1))
    stray = 2000 + 7 * np.arange(16)

    def of_the_background(recounted):
        a, b = (
            table.assign(counts=np.rint(rate * rates) + stray, accidentals=counted)
            for rate, counted in ((10_000, stray), (10_010, stray + recounted))
        )
        return inregion.compare(a, b, target="Bell")["error_calibration"].values[0]

    assert of_the_background(0) < of_the_background(1) / 100


def test_the_scale_factor_and_the_warning_of_one_source_carry_over():
    rng, state = np.random.default_rng(0), white(ghz(2), 0.2)
    steady, flickering = (
        Projectors(4, 1_000_000).counts(rng, state),
        Projectors(6, 100_000, 0.1).counts(rng, state),
    )
    with pytest.warns(UserWarning, match="In b: No state explains"):
        found = inregion.compare(steady, flickering, target="Bell")
    scale = found["error_scale"].values
    assert scale[0] == 1 < 3 < scale[1]
    assert found["error"].values[0] == pytest.approx(np.hypot(*found["source_error"].values[:, 0]), rel=0.01)
    assert f"scale factor of {scale[1]:.2f} for the second" in found.attrs["sentence"]
    assert "for the first measurement, whose fit cannot be tested" in found.attrs["sentence"]


def test_the_same_counts_twice_give_a_warning():
    with pytest.warns(UserWarning, match="the same counts"):
        assert not inregion.compare(COUNTS, COUNTS)["estimate"].any()


def test_what_cannot_be_compared_is_refused():
    data, process = inregion.load(COUNTS), inregion.load(GATE, process=True)
    for other, keywords, reason in [
        (Pauli(3, 10).counts(np.random.default_rng(0), ghz(3)), {}, "are of 2 qubits, but .* 3 qubits"),
        (inregion.load((data.effects, data.counts, data.setting), dims=[4]), {}, "1 system of 4 levels"),
        (process, {}, "a process on 2 qubits"),
        (data.changed(counts=data.counts * (data.setting == 0)), {}, "no quantity is determined by both"),
        (MISREAD, {"credibility": 95}, "credibility"),
    ]:
        with pytest.raises(inregion.InputError, match=reason):
            inregion.compare(data, other, **keywords)


def test_gates_are_compared_as_states_are():
    before = inregion.load(GATE, process=True)
    noisier = before.changed(counts=np.rint(0.9 * before.counts + 0.1 * before.shots / 4))
    found = inregion.compare(GATE, noisier, gate="CZ").sel(quantity="process_fidelity")
    fidelity = float(found["source_estimate"].sel(source="a"))
    assert float(found["estimate"]) == pytest.approx(-0.1 * (fidelity - 1 / 16), abs=float(found["error"]))


def test_the_command(capsys, tmp_path):
    def run(*arguments):
        assert main(["compare", *map(str, arguments), "--target", "Bell"]) == 0
        return capsys.readouterr().out

    (tmp_path / "other.csv").write_text(CALIBRATION.read_text().replace("1912", "1913"))
    pd.read_csv(MISREAD).replace(945, 946).to_csv(again := tmp_path / MISREAD.name, index=False)
    shared, separate = (
        json.loads(run(MISREAD, again, "--json", "--calibration", CALIBRATION, *more))
        for more in ([], ["--calibration-b", tmp_path / "other.csv"])
    )
    assert (shared["calibration"], separate["calibration"]) == ("shared", "separate")
    assert shared["b"]["source"] == str(again)
    parts = [each["quantities"]["fidelity"]["error_calibration"] for each in (shared, separate)]
    assert parts[0] < parts[1] / 100
    assert "Only b is corrected" in run(COUNTS, MISREAD, "--calibration-b", CALIBRATION)
    assert main(["compare", str(COUNTS), str(MISREAD), "--credibility", "2"]) == 1
    assert capsys.readouterr().err.startswith("inregion: ")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pair", "name"),
    [
        (
            Pair("near a pure state", white(ghz(2), 0.02), white(ghz(2), 0.005), ghz(2), 10_000, 500),
            "fidelity",
        ),
        (next(pair for pair, _ in CASES if pair.is_gate), "process_fidelity"),
    ],
    ids=["state", "gate"],
)
def test_with_one_calibration_the_errors_match_the_scatter(pair, name):
    runs = 250
    found = trials(pair, runs, [name])
    scatter = pytest.approx(found["estimate"].std(), rel=LIMIT / np.sqrt(2 * runs))
    assert found["error"].mean() == scatter
    assert found["control"].mean() != scatter
    assert binomtest(found["held"].sum(), runs, 0.95).pvalue > 1e-5
