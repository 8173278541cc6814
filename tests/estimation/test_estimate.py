import numpy as np
import pytest

from benchmarks.cases import (
    HARD_CASES,
    barely_inside,
    ghz_case,
    ghz_state,
    paper_case,
    problem_of,
    unknown_rate,
)
from benchmarks.independent import log_likelihood
from inregion import CountData
from inregion.estimation.estimate import estimate
from inregion.estimation.objective import Objective
from inregion.estimation.stored import estimate_from_dataset, estimate_to_dataset
from inregion.paper.simulation.measurements import pauli_measurement
from inregion.regions.region import LARGEST_HARMLESS_GAP
from inregion.spaces.basis import to_coordinates, to_state
from inregion.spaces.random import random_states


@pytest.mark.parametrize("name", HARD_CASES)
def test_the_estimate_is_certified_and_no_nearby_state_beats_it(name):
    data = HARD_CASES[name]()
    found = estimate(data)
    rounding = 4e-15 * data.copies
    assert found.optimality_gap <= max(1e-6, rounding)
    others = random_states(np.random.default_rng(0), 200, data.dimension, rank=1)
    shares = np.geomspace(1e-9, 1, 200)[:, None, None]
    values = log_likelihood(data, np.array([found.state, *((1 - shares) * found.state + shares * others)]))
    assert values[1:].max() <= values[0] + 1e-6 + 10 * rounding


@pytest.mark.parametrize("data", [paper_case(3), unknown_rate()], ids=["complete", "unknown rate"])
def test_the_certificate_bounds_the_true_gap(data):
    best = log_likelihood(data, estimate(data).state[None])[0]
    for state in random_states(np.random.default_rng(1), 20, data.dimension):
        gap = best - log_likelihood(data, state[None])[0]
        assert 1 < gap <= Objective(data).optimality_gap(data.measurement.rates(state))


def test_ranks_at_and_barely_off_the_boundary():
    np.testing.assert_allclose(estimate(barely_inside()).eigenvalues, [0.7, 0.3 - 1e-6, 1e-6], atol=1e-9)
    pure = estimate(ghz_case(3, 1000))
    assert pure.rank == 1
    assert np.vdot(pure.state, ghz_state(3)).real > 0.999


@pytest.mark.parametrize(
    "name", ["effects of rank 1 to 3", "16 projectors, unknown rate", "Bell state, Pauli bases"]
)
def test_the_drop_is_that_of_the_likelihood_as_defined(name):
    problem = problem_of(HARD_CASES[name]())
    states = random_states(np.random.default_rng(2), 10, 4)
    values = log_likelihood(problem.data, np.array([problem.estimate.state, *states]))
    np.testing.assert_allclose(problem.drop(problem.to_ml_basis(states)), values[0] - values[1:], rtol=1e-10)


def test_gradient_fisher_information_and_centre_describe_the_likelihood():
    data = paper_case(4)
    found = estimate_from_dataset(estimate_to_dataset(estimate(data)))
    line = 1e-6 * np.random.default_rng(3).standard_normal(15)
    point = to_coordinates(found.state)
    before, middle, after = log_likelihood(data, to_state(point + np.outer([-1, 0, 1], line)))
    assert found.gradient @ line == pytest.approx((after - before) / 2, rel=1e-4)
    assert line @ found.fisher @ line == pytest.approx(2 * middle - before - after, rel=1e-3)
    np.testing.assert_allclose(found.fisher @ (found.centre - point), found.gradient, atol=1e-8)


def awkward_counts(rng):
    """Any rank and number of copies; settings left out, merged into one rate, or with far fewer shots."""
    qubits = rng.integers(1, 4)
    design, dimension = pauli_measurement(qubits), 2**qubits
    state = random_states(rng, 1, dimension, rng.integers(1, dimension + 1))[0]
    if rng.random() < 0.3:
        state = ghz_state(qubits, 10 ** rng.uniform(-9, 0))
    shots = 10 ** rng.uniform(0, 9) * 10 ** rng.uniform(-3 * rng.integers(2), 0, 3**qubits)
    counts = rng.poisson(design.probabilities(state) * shots[design.setting]) + 0.0
    counts[0] += 1
    if rng.random() < 0.3:
        weighted = design.effects * shots[design.setting, None, None] / shots.max()
        return CountData(weighted, counts, np.zeros_like(design.setting))
    return design.changed(counts=counts * (np.append(0, rng.random(3**qubits - 1)) < 0.9)[design.setting])


def test_awkward_counts_are_certified():
    rng = np.random.default_rng(4)
    sets = [awkward_counts(rng) for _ in range(40)]
    gaps = np.array([estimate(data).optimality_gap for data in sets])
    assert gaps.max() <= LARGEST_HARMLESS_GAP
    # Outcomes never seen can leave a flat valley, where the last digits are not worth their time.
    assert (gaps > [max(1e-6, 4e-15 * data.copies) for data in sets]).sum() <= 3


def test_six_qubits_are_certified_without_their_effects():
    data = ghz_case(6, 100, noise=0.05)
    found = estimate(data)
    assert found.optimality_gap <= 1e-6
    assert np.vdot(found.state, ghz_state(6)).real == pytest.approx(0.95, abs=0.01)
    assert "effects" not in vars(data.measurement)
    assert "fisher" not in estimate_to_dataset(found)
