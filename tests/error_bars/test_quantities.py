"""The numbers to quote, where the answer is known exactly."""

from functools import partial

import numpy as np
import pytest
from scipy.stats import binomtest

from benchmarks.coverage.designs import Misread, Pauli, Projectors, table_of
from benchmarks.coverage.states import decayed, ghz, lopsided, white
from inregion import load
from inregion.data.model import CountData, projectors
from inregion.error_bars.bars import MOVED, TOO_LARGE, UNDETERMINED, ErrorBars
from inregion.error_bars.dataset import error_bars_dataset
from inregion.error_bars.direct import DirectWeights
from inregion.error_bars.iterative import IterativeWeights
from inregion.estimation.estimate import estimate
from inregion.estimation.fit import Misfit
from inregion.estimation.scores import Scores
from inregion.measurement.product import ProductMeasurement
from inregion.measurement.readout import Calibration, ReadoutMeasurement
from inregion.paper.simulation.measurements import measured, pauli_measurement, square_root_measurement
from inregion.quantities.fidelity import Fidelity
from inregion.quantities.purity import Purity
from inregion.quantities.standard import standard_quantities
from inregion.readers.operators.observables import read_observables
from inregion.seeds import generator
from inregion.spaces.random import random_states
from inregion.spaces.space import Space
from inregion.storage.variables import complex_values

STATE = white(decayed(lopsided(2), 0.1), 0.1)


def found(data, target=None, observables=None, credibility=0.95, seed=0, verdict=None):
    asked = [*standard_quantities(data.space, target), *read_observables(observables, data.space).values()]
    bars = ErrorBars(data, estimate(data).state, verdict, generator(seed, "quantities"))
    return error_bars_dataset(bars, asked, credibility)


def noiseless(design, state, shots):
    return design.changed(counts=shots * design.probabilities(state))


def in_bases(data, *numbers):
    return data.changed(counts=data.counts * np.isin(data.setting, numbers))


def assert_sound(result):
    assert (result["lower"] <= result["estimate"]).all()
    assert (result["estimate"] <= result["upper"]).all()
    assert (result["lower"] < result["upper"]).all()
    assert (result["error"] > 0).all()


@pytest.mark.parametrize("credibility", [0.01, 0.68, 0.95, 0.999999])
def test_one_basis_of_a_qubit_gives_the_interval_of_wilson(credibility):
    data = pauli_measurement(1).changed(counts=np.array([0, 0, 0, 0, 9000.0, 1000]))
    result = found(data, np.diag([1.0, 0]), credibility=credibility).sel(quantity="fidelity")
    wilson = binomtest(9000, 10000).proportion_ci(credibility, "wilson")
    ends = np.array([result["lower"], result["upper"]])
    assert ends - 0.9 == pytest.approx(np.array(wilson) - 0.9, rel=3e-3)


def test_many_counts_without_noise_give_the_true_values():
    operator = 1e-30 * np.kron([[0, -1j], [1j, 0]], np.diag([1, 3]))
    data = noiseless(pauli_measurement(2), STATE, 1e11)
    result = found(data, white(ghz(2), 0.2), {"tiny": operator})
    curved = standard_quantities(data.space, white(ghz(2), 0.2))
    truth = [*(each.value(STATE) for each in curved), np.trace(operator @ STATE).real]
    assert list(result["quantity"]) == ["fidelity", "purity", "negativity", "concurrence", "tiny"]
    assert result["estimate"].values == pytest.approx(truth, rel=1e-6, abs=0)
    assert complex_values(result, "rho_estimate") == pytest.approx(STATE, abs=1e-9)
    assert_sound(result)


def test_a_matrix_element_is_an_observable():
    imaginary = np.zeros((4, 4), complex)
    imaginary[1, 2], imaginary[2, 1] = 0.5j, -0.5j
    data = Projectors(4, 5000).counts(np.random.default_rng(0), STATE)
    result = found(data, observables={"imag": imaginary, "real": np.abs(imaginary)})
    for part in ("real", "imag"):
        assert result[f"rho_estimate_{part}"][1, 2] == pytest.approx(result["estimate"].sel(quantity=part))
        errors = result[f"rho_error_{part}"].values
        assert errors[1, 2] == errors[2, 1] == pytest.approx(result["error"].sel(quantity=part))


def three_qubit_designs():
    rng, state = np.random.default_rng(0), decayed(lopsided(3), 0.1)
    pauli = Pauli(3, 100).counts(rng, state)
    calibration = Calibration([np.array([[98.0, 2], [7, 93]])] * 3)
    fewest = ProductMeasurement([projectors([[1, 0], [0, 1], [1, 1], [1, 1j]])] * 3, np.arange(64))
    misread = pauli.changed(effects=ReadoutMeasurement(pauli.measurement, calibration))
    return {
        "Pauli": pauli,
        "misread": misread,
        "unknown rate": measured(rng, CountData(fewest, np.zeros(64), np.zeros(64, int)), state, 1000),
        "dense": measured(rng, square_root_measurement(rng, 8, 200), state, 1000),
        "incomplete": in_bases(pauli, 0, 13, 26),
        "incomplete and misread": in_bases(misread, 0, 13, 26),
    }


@pytest.mark.parametrize("name", three_qubit_designs())
def test_iteration_finds_the_same_weights(name):
    scores = Scores(three_qubit_designs()[name], white(lopsided(3), 0.01))
    operators = np.array([np.diag(np.arange(8.0) ** 2), ghz(3)])
    direct = DirectWeights(scores, complete="incomplete" not in name)(operators)
    assert np.isnan(direct).any(axis=1).tolist() == [False, "incomplete" in name]
    tolerance = 1e-4 * np.nanmax(np.abs(direct))
    assert IterativeWeights(scores)(operators) == pytest.approx(direct, abs=tolerance, nan_ok=True)


def test_three_bases_give_the_bell_fidelity_and_what_else_they_determine():
    data = in_bases(noiseless(pauli_measurement(2), STATE, 1000), 0, 4, 8)
    result = found(data, ghz(2), ["ZZ", "XZ", "nearly=ZZ+1e-4*XZ", "II"])
    known = result.dropna("quantity", subset=["estimate"])
    assert list(known["quantity"]) == ["fidelity", "ZZ", "II"]
    truth = [np.vdot(ghz(2), STATE).real, STATE.diagonal().real @ [1, -1, -1, 1], 1]
    assert known["estimate"].values == pytest.approx(truth)
    unknown = result.drop_sel(quantity=known["quantity"])
    assert (unknown["quantity_note"] == UNDETERMINED).all()
    assert unknown[["error", "lower", "upper"]].to_array().isnull().all()
    for name in ("rho_estimate", "rho_error"):
        assert (result[f"{name}_real"].notnull() == np.eye(4) + np.eye(4)[::-1]).all()
        assert (result[f"{name}_imag"].notnull() == np.eye(4)).all()
    assert found(data, white(ghz(2), 0.1))["estimate"].isnull().all()


def test_equal_counts_at_an_unknown_rate_do_not_determine_their_difference():
    data = CountData(projectors(np.eye(3)[:2]), np.array([50.0, 50]), np.zeros(2, int))
    assert found(data, observables={"difference": np.diag([1, -1, 0])})["estimate"].isnull().all()


@pytest.mark.parametrize("shots", [1e-3, 1, 2.5, 1e4, 1e11])
def test_a_pure_state_keeps_an_interval_at_any_count(shots):
    result = found(noiseless(pauli_measurement(2), ghz(2), shots), ghz(2), "ZZ")
    assert_sound(result)
    assert result["upper"].values == pytest.approx([1, 1, 0.5, 1, 1], abs=0.5 if shots < 10 else 1e-9)
    # No failure in n shots leaves room for about 4/n of them.
    assert 1 - result["lower"].sel(quantity="ZZ") == pytest.approx(min(2, 8 / shots), rel=0.1)


def test_a_single_count():
    data = Projectors(4, 0).counts(np.random.default_rng(0), STATE)
    result = found(data.changed(counts=np.eye(16)[5]), ghz(2))
    assert_sound(result)
    assert result["upper"][0] - result["lower"][0] > 0.9


def test_an_estimate_beyond_the_range_is_moved_and_says_so():
    data = pauli_measurement(1).changed(counts=np.array([100.0, 0, 50, 50, 100, 0]))
    result = found(data, projectors([np.cos(np.pi / 8), np.sin(np.pi / 8)]), "Y")
    assert_sound(result)
    assert result["estimate"][0] == pytest.approx(1)
    assert result["quantity_note"].values[[0, -1]].tolist() == [MOVED, ""]


@pytest.mark.parametrize(("dimension", "names"), [(2, []), (3, []), (6, []), (8, ["negativity"])])
def test_other_dimensions(dimension, names):
    rng = np.random.default_rng(0)
    (state, target), space = random_states(rng, 2, dimension), Space.of_dimension(dimension)
    result = found(noiseless(square_root_measurement(rng, dimension, 3 * dimension**2), state, 1e9), target)
    assert list(result["quantity"]) == ["fidelity", "purity", *names]
    truth = Fidelity(space, target).value(state), Purity(space).value(state)
    assert result["estimate"].values[:2] == pytest.approx(truth, abs=1e-3)


def test_a_mixed_fidelity_is_never_far_below_the_overlap():
    data, target = Pauli(4, 100).counts(np.random.default_rng(0), ghz(4)), white(ghz(4), 0.05)
    assert found(data, target)["lower"][0] > 0.95 - 0.03


@pytest.mark.slow
def test_seven_qubits():
    data = noiseless(pauli_measurement(7), white(ghz(7), 0.1), 100)
    result = found(data, ghz(7), "X" * 7)
    assert result["estimate"].values[[0, 3]] == pytest.approx([0.9 + 0.1 / 128, 0.9], abs=1e-5)
    assert result["quantity_note"].values.tolist() == ["", TOO_LARGE, TOO_LARGE, ""]
    assert "rho_estimate_real" not in result


def test_a_misfit_widens_the_errors_and_says_why():
    run = partial(found, noiseless(pauli_measurement(2), STATE, 1e5), ghz(2))
    plain, widened = run(), run(verdict=Misfit(108, 12, 0.001))
    assert (plain["error_scale"], plain.attrs["error_scale_reason"]) == (1, "")
    assert widened["error_scale"] == pytest.approx(3)
    assert "3.00" in widened.attrs["error_scale_reason"]
    for name, tolerance in (("error", 0.1), ("rho_error_real", 1e-3)):
        assert widened[name].values == pytest.approx(3 * plain[name].values, rel=tolerance)


@pytest.mark.parametrize("counted", [True, False])
def test_a_background_gives_the_error_of_the_subtracted_counts(counted):
    """Sixteen projectors leave one estimate: a ratio of two weighted sums of the subtracted counts."""
    table, rates = table_of(4, STATE)
    stray = 2e4 + 100 * np.arange(16) + (0 if counted else 0.5)
    counts = 1e5 * rates + stray
    data = load(table.assign(counts=counts, accidentals=stray))
    effects = load(table.assign(counts=counts)).effects.reshape(16, 16)
    overlap, trace = np.linalg.solve(effects.T, np.transpose([ghz(2).ravel(), np.eye(4).ravel()])).real.T
    slopes = (overlap - np.vdot(ghz(2), STATE).real * trace) / 1e5
    error = np.sqrt(slopes**2 @ (counts + counted * stray))
    assert found(data, ghz(2))["error"][0] == pytest.approx(error, rel=2e-3)


def test_the_seed_moves_only_the_curved_quantities():
    run = partial(found, Misread(100, 100, joint=True).counts(np.random.default_rng(0), STATE), ghz(2))
    assert run(seed=1).identical(run(seed=1))
    assert (run(seed=1)["estimate"] == run(seed=2)["estimate"]).values.tolist()[:2] == [True, False]
