"""The test of fit: how often it rejects good counts, and that it rejects bad ones."""

from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from count_files import projector, words
from scipy.stats import binom, chi2, kstest
from shared_files import SHARED, needs_shared

from benchmarks.cases import ghz_state
from benchmarks.coverage.designs import Accidentals, InRounds
from benchmarks.fit import drifting, fit_of, jittering, states
from inregion import CountData, load
from inregion.data.model import projectors
from inregion.estimation.estimate import estimate
from inregion.estimation.fit import LEVEL, misfit_of, verdict
from inregion.estimation.fit.likelihood_ratio import LikelihoodRatio, resolved_rank
from inregion.estimation.fit.linear import LinearModel
from inregion.estimation.fit.marginals import Marginals
from inregion.estimation.fit.statistic import simulated_counts
from inregion.estimation.problem import Problem
from inregion.measurement.product import ProductMeasurement
from inregion.measurement.readout import Calibration, ReadoutMeasurement
from inregion.paper.simulation.measurements import measured, pauli_measurement
from inregion.spaces.random import random_states

PAULI = pauli_measurement(2)
SIXTEEN = CountData(np.array([projector(name) for name in words("HVDR", 2)]), np.zeros(16), np.zeros(16, int))


def bell(noise):
    return lambda rng: (1 - noise) * projectors([1, 0, 0, 1]) / 2 + noise * np.eye(4) / 4


def drawn(dimension, rank):
    return lambda rng: random_states(rng, 1, dimension, rank)[0]


# The measurement, the true state and the copies in each setting.
CASES = {
    "bell": (PAULI, bell(0), 1000),
    "nearly_bell": (PAULI, bell(0.005), 1000),
    "pure": (PAULI, drawn(4, 1), 1000),
    "rank_two": (PAULI, drawn(4, 2), 10_000),
    "mixed": (PAULI, bell(0.5), 1000),
    "pure_few": (PAULI, drawn(4, 1), 5),
    "mixed_few": (PAULI, drawn(4, 4), 5),
    "sixteen_pure": (SIXTEEN, drawn(4, 1), 10_000),
    "sixteen_bell": (SIXTEEN, bell(0), 10_000),
    "sixteen_few": (SIXTEEN, bell(0.05), 50),
    "one_qubit": (pauli_measurement(1), drawn(2, 1), 100),
    "three_qubits_few": (pauli_measurement(3), drawn(8, 1), 20),
}


def overall_p(fit):
    """The least level, shared between the tests as it is at 1%, that rejects."""
    tests = [each for each in ("fit", "fit_second") if f"{each}_level" in fit]
    return min(fit[f"{each}_p_value"] * LEVEL / fit[f"{each}_level"] for each in tests)


def p_values(case, sets, gain_spread=0.0):
    """With a `gain_spread`, each outcome has an efficiency that the analysis does not know of."""
    measurement, state_of, copies = CASES[case]
    rng, found = np.random.default_rng(1), []
    for _ in range(sets):
        gains = np.exp(gain_spread * rng.standard_normal((len(measurement.counts), 1, 1)))
        data = measured(rng, replace(measurement, effects=gains * measurement.effects), state_of(rng), copies)
        found.append(overall_p(fit_of(replace(data, effects=measurement.effects), rng)))
    return np.array(found)


def keeps_its_level(found):
    """At the stated level and at two larger ones, where few sets say more."""
    return all((found <= level).sum() <= binom.isf(1e-3, len(found), level) for level in (LEVEL, 0.1, 0.3))


@pytest.mark.parametrize("case", ["bell", "pure_few", "mixed", "sixteen_pure"])
def test_good_counts_are_not_rejected_too_often(case):
    assert keeps_its_level(p_values(case, 30))


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_rate_of_false_alarms(case):
    found = p_values(case, 200)
    print(f"{case}: {(found <= LEVEL).sum()} of {len(found)} rejected")
    assert keeps_its_level(found)


def is_uniform(found):
    return kstest(found, "uniform").pvalue > 1e-4


@pytest.mark.parametrize(
    ("qubits", "state", "sets"),
    [(2, "W, 5% white", 60), pytest.param(3, "W, 5% white", 60, marks=pytest.mark.slow)],
)
def test_p_is_uniform_near_the_boundary_where_that_of_g_is_not(qubits, state, sets):
    rng = np.random.default_rng(9)
    fits = [fit_of(jittering(rng, states(qubits)[state], 100), rng) for _ in range(sets)]
    assert is_uniform([each["fit_p_value"] for each in fits])
    assert not is_uniform([each["fit_second_p_value"] for each in fits])


def test_the_linear_statistic_is_that_of_weighted_least_squares():
    data = jittering(np.random.default_rng(10), bell(0.01)(None), 10**8)
    found = estimate(data)
    roots = np.sqrt(data.probabilities(found.state) * data.shots + 2)
    design = data.measurement.rates(data.space.changes()).T / roots[:, None]
    (squares,) = np.linalg.lstsq(design, (data.counts - data.shots / 4) / roots)[1]
    assert LinearModel(Problem(data, found)).observed() == pytest.approx(squares, abs=0.02)


@pytest.mark.parametrize(
    ("design", "freedom"),
    [(InRounds(4, 1), 0), (InRounds(6, 1), 20), (InRounds(4, 4), 45), (InRounds(0, 4), 93)],
)
def test_degrees_of_freedom(design, freedom):
    rng = np.random.default_rng(11)
    fit = fit_of(design.counts(rng, bell(0.3)(rng)), rng)
    assert fit["fit_degrees_of_freedom"] == freedom
    assert ("fit_second_test" in fit) == (freedom > 0)
    assert not freedom or fit["fit_expected"] == pytest.approx(freedom, abs=0.6 * np.sqrt(2 * freedom))


@pytest.mark.parametrize("each", [0, 4])
def test_rounds_may_dim_but_not_jitter(each):
    rng = np.random.default_rng(12)

    def fits(sets, **faults):
        return [fit_of(InRounds(each, 4, **faults).counts(rng, bell(0.05)(rng)), rng) for _ in range(sets)]

    assert is_uniform([fit["fit_p_value"] for fit in fits(15, dimming=0.3)])
    assert all(fit["fit_p_value"] <= fit["fit_level"] for fit in fits(3, rate_error=0.06))


def test_the_noise_of_a_counted_background_is_no_misfit():
    rng = np.random.default_rng(13)

    def found(design):
        return np.array([overall_p(fit_of(design.counts(rng, bell(0.3)(rng)), rng)) for _ in range(15)])

    assert keeps_its_level(found(Accidentals(6, 2000)))
    assert not keeps_its_level(found(Accidentals(6, 2000, taken_as_known=True)))


@pytest.mark.parametrize(
    ("p_values", "has_rounds", "scale"),
    [
        ((0.5, 0.5), False, None),
        ((0.001, 0.001), False, 2),
        ((0.5, 0.001), False, 4),
        ((0.001, 0.001), True, 4),
    ],
)
def test_which_test_gives_the_scale_factor(p_values, has_rounds, scale):
    tests = {"fit": (48, 12, p_values[0], 0.009), "fit_second": (16, 0.001, p_values[1], 0.001)}
    keys = ("statistic", "expected", "p_value", "level")
    fit = xr.Dataset({f"{name}_{key}": tests[name][at] for name in tests for at, key in enumerate(keys)})
    assert getattr(misfit_of(fit, has_rounds), "scale", None) == scale


def test_unequal_detectors_are_rejected():
    found = p_values("mixed", 20, gain_spread=0.15)
    assert not keeps_its_level(found)
    assert (found <= LEVEL).mean() > 0.5


def test_p_value_of_a_full_rank_state_is_that_of_chi_squared():
    rng = np.random.default_rng(2)
    for _ in range(5):
        fit = fit_of(measured(rng, PAULI, bell(0.5)(rng), 10_000), rng)
        expected, simulations = chi2.sf(fit["fit_statistic"], 27 - 15), fit["fit_simulations"]
        error = np.sqrt(expected * (1 - expected) / simulations) + 1 / simulations
        assert fit["fit_p_value"] == pytest.approx(expected, abs=4 * error)


@pytest.mark.parametrize(("noise", "rank"), [(0, 1), (0.002, 1), (0.5, 4)])
def test_only_eigenvalues_above_the_noise_count(noise, rank):
    rng = np.random.default_rng(3)
    data = measured(rng, PAULI, bell(noise)(rng), 2000)
    assert resolved_rank(Problem(data, estimate(data)), rng) == rank


def test_simulation_keeps_settings_of_any_size_and_order():
    effects = [projector(name) for name in "HDVARLH"]
    data = load((effects, [60, 30, 40, 20, 7, 3, 10], [2, 0, 2, 0, 1, 1, 1]))
    state = np.array([[0.8, 0.1 - 0.3j], [0.1 + 0.3j, 0.2]])
    counts = simulated_counts(data, state, np.random.default_rng(4), 4000)
    assert (data.setting_sums(counts.T).T == [50, 20, 100]).all()
    expected = [80, 30, 20, 20, 16 / 1.8, 4 / 1.8, 16 / 1.8]
    assert (np.abs(counts.mean(axis=0) - expected) < 4 * counts.std(axis=0) / np.sqrt(len(counts))).all()


def test_the_noise_of_a_calibration_is_no_misfit():
    rng, misreading = np.random.default_rng(6), np.array([[0.97, 0.03], [0.08, 0.92]])
    truth = PAULI.changed(effects=ReadoutMeasurement(PAULI.measurement, Calibration([misreading] * 2)))
    counted, exact = [], []
    for _ in range(20):
        calibration = Calibration([rng.multinomial(300, misreading) for _ in range(2)])
        data = measured(rng, truth, bell(0.002)(rng), 40_000)
        data = data.changed(effects=ReadoutMeasurement(PAULI.measurement, calibration))
        counted.append(overall_p(fit_of(data, rng)))
        exact.append(overall_p(fit_of(data.changed(effects=data.effects), rng)))
    assert keeps_its_level(np.array(counted))
    assert not keeps_its_level(np.array(exact))


@pytest.mark.parametrize("one_rate", [False, True])
def test_marginals_keep_their_level_and_see_drift(monkeypatch, one_rate):
    monkeypatch.setattr(verdict, "MAX_DIMENSION", 4)  # three qubits stand in for six
    rng = np.random.default_rng(7)

    def p_value(decay):
        data = drifting(rng, ghz_state(3, 0.05), decay, shots=500)
        fit = fit_of(data.changed(setting=0 * data.setting) if one_rate else data, rng)
        assert fit["fit_test"] == Marginals.name
        return fit["fit_p_value"]

    assert keeps_its_level(np.array([p_value(0) for _ in range(15)]))
    assert max(p_value(0.3) for _ in range(2)) <= LEVEL


def test_marginals_do_not_follow_the_errors_of_a_nearly_pure_estimate(monkeypatch):
    monkeypatch.setattr(verdict, "MAX_DIMENSION", 4)
    rng = np.random.default_rng(14)
    assert is_uniform([fit_of(jittering(rng, ghz_state(3), 100), rng)["fit_p_value"] for _ in range(20)])


@pytest.mark.parametrize(("gain_spread", "rejected"), [(0, False), (0.5, True)])
def test_without_whole_bases_a_gross_misfit_is_still_seen(monkeypatch, gain_spread, rejected):
    monkeypatch.setattr(verdict, "MAX_DIMENSION", 4)
    rng, factors = np.random.default_rng(8), [np.array([projector(name) for name in "HVDR"])] * 3
    measurement = ProductMeasurement(factors, np.arange(64))
    means = 1e4 * measurement.rates(ghz_state(3, 0.02)) * np.exp(gain_spread * rng.standard_normal(64))
    fit = fit_of(CountData(measurement, rng.poisson(means), np.zeros(64, int)), rng)
    assert (fit["fit_test"], fit["fit_rejected"]) == (LikelihoodRatio.name, rejected)


@needs_shared
@pytest.mark.parametrize(
    "path", sorted(SHARED.glob("data/*/canonical.npz")), ids=lambda path: path.parent.name
)
def test_public_samples(path):
    misfits = ("james2001", "kwiat_two_detectors", "photon_16")
    assert fit_of(load(path), np.random.default_rng(5))["fit_rejected"] == (path.parent.name in misfits)
