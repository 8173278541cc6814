from math import lgamma

import numpy as np
import pytest
from agreement import agrees, mean_and_error
from scipy.interpolate import CubicSpline
from scipy.special import gammainc

from inregion.regions.lemma import SUBSTEPS, Lemma, _spline
from inregion.regions.spacing import Rise, spaced_drops


def ladder(shape, top, count=48):
    return spaced_drops(count, Rise(shape, np.sqrt(shape)), top, top / 10)


def middle(shape):
    return lambda curves: np.array([curves.at(shape)[2], curves.log_lambda_crit])


@pytest.mark.parametrize("shape", [1.5, 7.5, 160, 600])
def test_a_power_law_integrates_to_the_gamma_distribution(shape):
    drops = ladder(shape, 1e5)
    u = drops / (shape + 1)
    curves = Lemma(drops, u, np.log(u[-1])).curves()
    np.testing.assert_allclose(curves.credibility[::SUBSTEPS], gammainc(shape, drops), atol=2e-5)
    np.testing.assert_allclose(curves.log_size[::SUBSTEPS], shape * np.log(drops / drops[-1]), atol=1e-8)
    assert curves.log_lambda_crit == pytest.approx(lgamma(shape + 1) - shape * np.log(drops[-1]), abs=1e-4)
    assert curves.log_lambda_crit == pytest.approx(Lemma(drops, u, None).curves().log_lambda_crit)


def test_a_bend_is_followed_within_the_stated_error():
    # If Δ is Gamma(a) with scale b under the prior, it is Gamma(a) with scale b/(1 + b) under the posterior.
    shape, scale = 20, 100
    drops = spaced_drops(24, Rise(shape, np.sqrt(shape)), shape * scale, np.sqrt(shape) * scale)
    size = gammainc(shape, drops / scale)
    u = drops - shape * scale * gammainc(shape + 1, drops / scale) / size
    lemma = Lemma(drops, u, np.log(u[-1] * size[-1]))
    value, error = lemma.estimate(middle(shape), np.zeros_like(u), 0.0)
    assert agrees(value, [gammainc(shape, shape * (1 + 1 / scale)), -shape * np.log(1 + scale)], error)
    assert np.all(error < [1e-3, 0.1])


def test_errors_of_the_levels_and_the_anchor_propagate():
    rng, drops = np.random.default_rng(0), ladder(7.5, 1e4)
    u, quantity = drops / 8.5, middle(7.5)
    value, error = Lemma(drops, u, 0.0).estimate(quantity, 0.002 * u, 0.02)
    noisy = [Lemma(drops, u * rng.normal(1, 0.002, len(u)), rng.normal(0, 0.02)) for _ in range(300)]
    squares = mean_and_error((np.array([quantity(each.curves()) for each in noisy]) - value) ** 2)
    assert agrees(squares[0], error**2, squares[1])
    assert not agrees(squares[0], 2 * error**2, squares[1])


def test_euler_steps_in_lambda_fail_where_those_in_logarithms_do_not():
    # y′ = −y/(λ u), with the step size that the printed scheme lacks.
    drops = ladder(160, 1e3)[20::-1]
    factors = 1 - np.diff(np.exp(-drops)) / (np.exp(-drops) * drops / 161)[:-1]
    assert factors.max() < 0


@pytest.mark.parametrize("shape", [(24,), (24, 3)])
def test_the_spline_is_scipys(shape):
    rng = np.random.default_rng(0)
    nodes, values = np.cumsum(rng.uniform(0.01, 1, 24)), rng.standard_normal(shape)
    places = np.append(nodes, np.linspace(nodes[0] - 0.1, nodes[-1] + 0.1, 200))
    np.testing.assert_allclose(_spline(nodes, values, places), CubicSpline(nodes, values)(places), atol=1e-9)
