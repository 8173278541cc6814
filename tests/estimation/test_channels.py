import numpy as np
import pytest
from agreement import agrees

from benchmarks.gates.channels import GATES, Noisy, choi_of
from benchmarks.gates.designs import Bases, Misprepared, Misread, with_counts
from inregion.data.span import _of_any, dimensions_spanned
from inregion.error_bars.direct import DirectWeights
from inregion.error_bars.iterative import IterativeWeights
from inregion.estimation.estimate import estimate
from inregion.estimation.fit import goodness_of_fit
from inregion.estimation.maximise import rough_maximum
from inregion.estimation.objective import Objective
from inregion.estimation.problem import Problem
from inregion.estimation.scores import Scores
from inregion.measurement.pauli import PAULIS
from inregion.measurement.product import ProductMeasurement
from inregion.spaces.basis import softened
from inregion.spaces.process import ProcessSpace


def simulated(design, name="asymmetric, decayed", seed=0):
    rng = np.random.default_rng(seed)
    return design.experiment(rng, GATES[name](design.levels, rng))


def fit_of(data, seed=0):
    found = goodness_of_fit(Problem(data, estimate(data)), np.random.default_rng(seed))
    return {name: each.values for name, each in found.items()}


@pytest.mark.parametrize("design", [Bases(1, 4, 1000), Bases(2, 4, 1000), Misread(2, 6, 1000)])
def test_counts_without_noise_give_their_channel_back(design):
    gate, data = simulated(design)
    found = estimate(data.changed(counts=1e6 * data.probabilities(gate.choi))).state
    assert np.abs(found - gate.choi).max() < 2e-3
    assert np.allclose(data.space.output_traced(found), np.eye(design.levels) / design.levels, atol=1e-12)


def test_the_gap_bounds_what_any_other_channel_gains():
    gate, data = simulated(Bases(1, 4, 200))
    found, objective = estimate(data), Objective(data)
    best = objective.value(data.measurement.rates(found.state))
    polished = objective.value(data.measurement.rates(rough_maximum(data, 1e-10, 10_000)))
    assert polished - best <= min(found.optimality_gap + 1e-9, 0.1)
    for share in (0.01, 0.1, 1):
        other = data.measurement.rates(share * gate.choi + (1 - share) * found.state)
        assert objective.value(other) <= best + share * found.optimality_gap


@pytest.mark.parametrize(("inputs", "spanned"), [(2, 16 + 4 * 15), (3, 16 + 9 * 15), (4, 256), (6, 256)])
def test_the_span_counts_what_the_trace_fixes(inputs, spanned):
    _, data = simulated(Bases(2, inputs, 10))
    assert dimensions_spanned(data) == _of_any(data) == spanned


def test_without_the_constraint_four_inputs_are_not_enough():
    _, data = simulated(Bases(1, 4, 10))
    assert dimensions_spanned(data) == 16
    assert dimensions_spanned(data.changed(space=ProcessSpace.on([2]))) == 13


@pytest.mark.parametrize("inputs", [3, 4, 6])
def test_both_solvers_find_the_same_weights(inputs):
    gate, data = simulated(Bases(2, inputs, 100))
    scores = Scores(data, softened(gate.choi, 0.01))
    seen = np.kron(np.diag([1, 0, 0, 0]), np.diag([1, 2, 3, 4]))
    operators = np.array([seen, gate.ideal])
    direct, iterative = DirectWeights(scores, inputs > 3)(operators), IterativeWeights(scores)(operators)
    assert np.isfinite(direct[:, 0]).tolist() == [True, inputs > 3]
    assert np.allclose(direct, iterative, atol=1e-3 * np.nanmax(np.abs(direct)), equal_nan=True)


def test_the_fit_passes_good_counts_evenly_and_sees_a_misprepared_input():
    p_values = [fit_of(simulated(Bases(1, 6, 500), seed=seed)[1], seed)["fit_p_value"] for seed in range(30)]
    assert agrees(np.mean(p_values), 0.5, np.sqrt(1 / 12 / 30))
    tilted = fit_of(simulated(Misprepared(1, 6, 50_000))[1])
    assert tilted["fit_rejected"] and tilted["fit_degrees_of_freedom"] == 18 - 12


def test_the_fit_rejects_a_map_that_is_positive_but_not_completely_so():
    design, swap = Bases(1, 4, 300), np.eye(4)[[0, 2, 1, 3]]
    transposing = fit_of(with_counts(design.empty, swap / 2, 300, np.random.default_rng(0)))
    assert transposing["fit_rejected"] and transposing["fit_degrees_of_freedom"] == 0
    _, data = design.experiment(np.random.default_rng(0), Noisy(np.eye(2), choi_of([np.eye(2)])))
    assert fit_of(data)["fit_statistic"] < transposing["fit_statistic"] / 10


def test_the_iteration_solves_parities_quickly_though_they_never_see_an_input_alone(monkeypatch):
    gate, data = simulated(Bases(2, 4, 100))
    strings = np.repeat([16 * given + string for given in range(16) for string in range(1, 16)], 2)
    factors = [*data.measurement.factors[:2], PAULIS, PAULIS]
    parities = ProductMeasurement(factors, strings, np.tile([0.5, -0.5], 240), np.full(480, 0.5 / 4))
    data = data.changed(effects=parities, counts=np.full(480, 50.0), setting=np.arange(480) // 2)
    scores = Scores(data, softened(gate.choi, 0.3))
    monkeypatch.setattr("inregion.error_bars.iterative.MAX_STEPS", 40)
    direct = DirectWeights(scores, True)(gate.ideal[None])
    assert np.allclose(IterativeWeights(scores)(gate.ideal[None]), direct, atol=1e-3 * np.abs(direct).max())
