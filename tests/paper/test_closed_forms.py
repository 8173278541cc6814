"""The closed forms against direct sampling. The negative controls are the paper's formulas as printed."""

from math import lgamma

import numpy as np
import pytest
from agreement import agrees, mean_and_error
from corner import corner_problem
from scipy.special import gammainc

from benchmarks.cases import HARD_CASES, problem_of, random_case
from benchmarks.independent import importance_sampling, reference
from inregion.paper.theory.cap import cap_moments
from inregion.paper.theory.capacities import region_averages, trace_from_hilbert_schmidt
from inregion.paper.theory.complexity import operations, radius_ratios
from inregion.paper.theory.curves import closed_forms, credibility_from_size
from inregion.paper.theory.ellipsoid import ellipsoid_moments, log_ball_volume
from inregion.regions.laplace import laplace
from inregion.spaces.basis import to_traceless, trace
from inregion.spaces.distances import distances


def in_ellipsoid(fisher, centre, level, count=100_000):
    points = np.random.default_rng(0).standard_normal((count, len(fisher) + 2))
    ball = points[:, :-2] / np.linalg.norm(points, axis=1, keepdims=True)
    return centre + np.sqrt(2 * level) * ball @ np.linalg.inv(np.linalg.cholesky(fisher))


def direct_averages(problem, offsets, level):
    states = problem.ml_state + to_traceless(offsets)
    values = distances(states, problem.estimate.eigenvalues)
    return mean_and_error(
        np.column_stack([level - problem.gaussian_drop(states), values[:, 0], values[:, 2]])
    )


def predicted(problem, level, moments):
    averages = region_averages(problem, np.array([level]), moments)
    return np.array([averages[name][0] for name in ("u", "capacity_hs", "capacity_bures")])


def test_the_ellipsoid_formulas_match_direct_sampling():
    problem, level = problem_of(random_case(3, 1e9)), 8.0
    mean, error = direct_averages(problem, in_ellipsoid(problem.fisher, 0, level), level)
    formulas = predicted(problem, level, ellipsoid_moments(problem.fisher, np.array([level])))
    assert agrees(mean, formulas, error)
    assert mean[0] > 1  # the printed bound u ≤ 1 fails
    assert not agrees(mean[1], formulas[1] * (8 + 2), error[1])  # the printed dyadic lacks 1/(d + 2)


@pytest.mark.parametrize(("dimension", "rank"), [(2, 1), (3, 1), (4, 1)])
def test_the_cap_formulas_match_direct_sampling_of_a_cap(dimension, rank):
    # Counts in proportion to a point just beyond the boundary, where the second order in δ is exact.
    data = random_case(dimension, 1e10)
    depth = 1e-5 / dimension  # any deeper, and too few points of the ellipsoid fall in the cap
    beyond = np.diag([1 + (dimension - rank) * depth / rank] * rank + [-depth] * (dimension - rank))
    data.counts[:] = 1e10 * data.probabilities(beyond)
    problem, level = problem_of(data), 6.0
    assert problem.estimate.rank < dimension
    axis = np.linalg.solve(problem.fisher, problem.gradient)
    outer = level + problem.gradient @ axis / 2
    offsets = in_ellipsoid(problem.fisher, axis, outer, 400_000)
    inside = offsets @ problem.gradient <= 0
    moments = cap_moments(problem.fisher, problem.gradient, np.array([level]))

    share, share_error = mean_and_error(1.0 * inside)
    whole = ellipsoid_moments(problem.fisher, np.array([outer])).log_volume
    assert agrees(share, np.exp(moments.log_volume - whole), share_error)
    mean, error = direct_averages(problem, offsets[inside], level)
    formulas = predicted(problem, level, moments)
    assert agrees(mean, formulas, error)
    assert not agrees(mean[0], formulas[0] + outer - level, error[0])  # printed with λ′
    support = problem.estimate.rank
    first_order = moments.shift[0] * trace(to_traceless(axis)[:support, :support])
    assert formulas[2] + 2 * first_order < 0 < mean[2]  # printed with the other sign


def test_a_cap_through_the_centre_is_half_the_ball():
    volume = cap_moments(np.eye(8), np.zeros(8), np.array([0.5])).log_volume
    assert volume == pytest.approx(log_ball_volume(8) - np.log(2), abs=1e-4)


def test_a_thin_cap_in_many_dimensions_has_the_volume_of_a_paraboloid():
    count, slope = 255, 1e4
    volume = cap_moments(np.eye(count), slope * np.eye(count)[0], np.array([1.0])).log_volume
    expected = log_ball_volume(count - 1) + (count - 1) / 2 * np.log(2) - np.log(slope * (count + 1) / 2)
    assert volume == pytest.approx(expected, abs=1e-6)


def test_the_trace_relation_becomes_exact_as_the_dimension_grows():
    def ratio(dimension):
        values = np.linalg.eigvalsh(
            to_traceless(np.random.default_rng(1).standard_normal((2000, dimension**2 - 1)))
        )
        return mean_and_error(
            np.abs(values).sum(axis=1) / trace_from_hilbert_schmidt(dimension, (values**2).sum(axis=1))
        )

    assert ratio(2)[0] == pytest.approx(3 * np.pi / 8)
    assert 0 < ratio(16)[0] - 1 < (ratio(4)[0] - 1) / 8


def test_credibility_follows_from_a_power_law_size():
    drops = np.linspace(0, 60, 6001)[1:]
    credibility, log_lambda_crit = credibility_from_size(drops, 7.5 * np.log(drops))
    np.testing.assert_allclose(credibility, gammainc(7.5, drops), atol=1e-5)
    assert log_lambda_crit == pytest.approx(lgamma(8.5), abs=1e-5)


def test_the_complexities_have_the_papers_orders():
    costs = {kind: operations(4, ratio) for kind, ratio in radius_ratios(4, np.diag([9.0, 3, 1])).items()}
    assert costs == pytest.approx({"case_a": 4**7 * 9, "type_1": 4**9, "type_2": 4 * 4**7 * 9})


@pytest.mark.parametrize("prior", ["uniform", "gaussian"])
def test_laplace_is_exact_for_an_interior_estimate_at_large_n(prior):
    problem = problem_of(random_case(3, 1e9), prior, 1.0)
    form = laplace(problem)
    if prior == "uniform":
        expected = (4, float(closed_forms(problem.data, problem.estimate)["large_n_log_lambda_crit"]))
        assert (form.mean_drop, form.log_lambda_crit) == pytest.approx(expected, abs=0.01)
    else:  # a prior as narrow as the likelihood halves the posterior's variance
        assert (form.mean_drop, form.log_lambda_crit) == pytest.approx((2, -4 * np.log(2)), abs=0.01)


def test_laplace_beats_the_cap_at_a_corner():
    problem, drops = corner_problem(), np.array([7.0, 9.0, 12.0])
    truth = reference(problem, importance_sampling(problem), drops, 2**12).values["credibility"]
    theory = closed_forms(problem.data, problem.estimate)
    cap, ours = (
        np.abs(np.interp(drops, -theory["log_lambda"], theory[f"{name}_credibility"]) - truth).max()
        for name in ("large_n", "laplace")
    )
    assert ours < 0.03 < 0.1 < cap


@pytest.mark.parametrize("name", HARD_CASES)
def test_closed_forms_are_finite_on_hard_cases(name):
    problem = problem_of(HARD_CASES[name]())
    assert all(np.isfinite(values).all() for values in closed_forms(problem.data, problem.estimate).values())
