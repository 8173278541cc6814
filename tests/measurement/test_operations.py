"""Every kind of measurement against its effects, written out with np.kron."""

import dataclasses
from functools import reduce

import numpy as np
import pytest

from inregion import CountData, InputError
from inregion.data.checks import checked
from inregion.data.model import projectors
from inregion.data.span import dimensions_spanned
from inregion.data.stored import data_from_dataset, data_to_dataset
from inregion.measurement.dense import DenseMeasurement
from inregion.measurement.product import ProductMeasurement
from inregion.measurement.readout import Calibration, ReadoutMeasurement
from inregion.paper.simulation.measurements import pauli_measurement
from inregion.spaces.random import complex_normal, random_states


def product(rng):
    factors = [projectors(complex_normal(rng, size, 2)) for size in (3, 5, 4)]
    choices = np.column_stack([rng.integers(len(each), size=80) for each in factors])
    scale, offset = rng.random((2, 80))
    effects = np.array([reduce(np.kron, map(np.ndarray.__getitem__, factors, row)) for row in choices])
    effects = scale[:, None, None] * effects + offset[:, None, None] * np.eye(8)
    return ProductMeasurement.of_choices(factors, choices, scale, offset), effects


def dense(rng):
    effects = projectors(complex_normal(rng, 20, 3))
    return DenseMeasurement(effects), effects


def misread(rng, sizes):
    ideal, effects = product(rng)
    tables = [rng.integers(1, 40, (size, size)) + 200 * np.eye(size) for size in sizes]
    matrix = reduce(np.kron, [table / table.sum(axis=1)[:, None] for table in tables])
    effects = np.einsum("kj,bkxy->bjxy", matrix, effects.reshape(-1, 8, 8, 8)).reshape(-1, 8, 8)
    return ReadoutMeasurement(ideal, Calibration(tables)), effects


KINDS = {
    "dense": dense,
    "product": product,
    "joint readout": lambda rng: misread(rng, [8]),
    "local readout": lambda rng: misread(rng, [2, 2, 2]),
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_two_operations_are_those_of_the_effects_also_after_storing(kind):
    rng = np.random.default_rng(0)
    measurement, effects = KINDS[kind](rng)
    data = checked(CountData(measurement, np.ones(len(effects)), np.zeros(len(effects))))
    states, weights = random_states(rng, 3, data.dimension), rng.normal(size=(2, 3, len(effects)))
    for each in (measurement, data_from_dataset(data_to_dataset(data)).measurement):
        assert type(each) is type(measurement)
        np.testing.assert_allclose(each.effects, effects, atol=1e-12)
        np.testing.assert_allclose(each.rates(states), np.einsum("nij,mji->nm", states, effects).real)
        np.testing.assert_allclose(each.rates(states[0]), each.rates(states)[0])
        np.testing.assert_allclose(each.weighted_sum(weights), np.tensordot(weights, effects, 1), atol=1e-11)


@pytest.mark.parametrize("kind", ["joint readout", "local readout"])
def test_the_calibration_variance_is_the_spread_over_repeated_calibrations(kind):
    rng, repeats = np.random.default_rng(1), 1000
    measurement, _ = KINDS[kind](rng)
    state, weights = random_states(rng, 1, 8, 1)[0], rng.normal(size=80)
    spread = np.var([measurement.redrawn(rng).rates(state) @ weights for _ in range(repeats)])
    within_noise = pytest.approx(spread, rel=4.5 * np.sqrt(2 / repeats))
    assert (measurement.calibration_shifts(state, weights) ** 2).sum() == within_noise
    assert (measurement.ideal.calibration_shifts(state, weights) ** 2).sum() != within_noise


def test_replace_keeps_the_structure_unless_the_effects_change():
    measurement, effects = KINDS["local readout"](np.random.default_rng(2))
    data = CountData(measurement, np.ones(80), np.zeros(80, int))
    assert dataclasses.replace(data, counts=np.arange(80.0)).measurement is measurement
    np.testing.assert_array_equal(dataclasses.replace(data, effects=2 * effects).effects, 2 * effects)


def test_effects_that_are_too_large_are_refused():
    with pytest.raises(InputError, match=r"too large to write out \(3.1 GB\)"):
        _ = pauli_measurement(6).effects


def with_counts_in(data, bases):
    return data.changed(counts=np.isin(data.setting, bases).astype(float))


@pytest.mark.parametrize(
    ("qubits", "bases", "spanned"),
    [(2, range(9), 16), (2, [0, 4, 8], 10), (6, range(729), 4096), (6, range(1, 729), 4095), (6, [0], 64)],
)
def test_pauli_bases_span_the_strings_that_they_contain(qubits, bases, spanned):
    assert dimensions_spanned(with_counts_in(pauli_measurement(qubits), bases)) == spanned


@pytest.mark.parametrize("letters", [3, 4])
@pytest.mark.parametrize("missing", [0, 1])
@pytest.mark.parametrize("settings", [1, 4])
def test_a_product_spans_what_its_written_out_effects_do(letters, missing, settings):
    factors = [projectors(complex_normal(np.random.default_rng(3), letters, 2))] * 2
    index = np.arange(missing, letters**2)
    data = CountData(ProductMeasurement(factors, index), np.ones(len(index)), index % settings)
    expected = len(index) - settings + 1
    assert dimensions_spanned(data) == dimensions_spanned(data.changed(effects=data.effects)) == expected


def test_six_qubits_with_a_gap_in_the_grid_are_complete_or_refused():
    factors = pauli_measurement(6).measurement.factors

    def at_one_rate(index):
        return CountData(ProductMeasurement(factors, index), np.ones(len(index)), np.zeros(len(index), int))

    assert dimensions_spanned(at_one_rate(np.arange(1, 6**6))) == 4096
    with pytest.raises(InputError, match="not informationally complete"):
        dimensions_spanned(at_one_rate(np.arange(3 * 6**5)))
