import numpy as np
import pytest
from agreement import agrees, mean_and_error
from scipy.signal import lfilter

from inregion.regions.sampling.statistics import MAX_BATCHES, Batches, regress_out, summarise


def autoregressive(seed, length, replicas, memory=0.9):
    noise = np.random.default_rng(seed).standard_normal((4, length + 200, replicas))
    return lfilter([np.sqrt(1 - memory**2)], [1, -memory], noise, axis=1)[:, 200:]


def test_errors_allow_for_autocorrelation():
    series = autoregressive(0, 2000, 400)
    summary = summarise(series)
    squared_scores = mean_and_error((summary.mean / summary.error) ** 2)
    assert agrees(squared_scores[0], 1, squared_scores[1])
    naive = mean_and_error(summary.mean**2 * 8000)
    assert not agrees(naive[0], 1, naive[1])


def test_chains_that_disagree_or_are_short_have_not_converged():
    series = autoregressive(1, 4000, 1)
    assert summarise(series).converged
    assert not summarise(series + np.array([0, 0, 0, 1.5])[:, None, None]).converged
    assert not summarise(series[:, :100]).converged


def test_batches_keep_the_means_in_fixed_memory():
    series, batches = autoregressive(2, 5000, 2), Batches()
    for part in np.split(series, [3, 10, 700, 701, 4000], axis=1):
        batches.add(part)
    count = batches.means.shape[1]
    assert MAX_BATCHES // 2 <= count <= MAX_BATCHES
    np.testing.assert_allclose(
        batches.means, series[:, : count * batches.size].reshape(4, count, -1, 2).mean(axis=2)
    )


def test_controls_remove_what_they_explain_and_no_more():
    rng = np.random.default_rng(3)
    controls, noise = rng.standard_normal((4, 100, 60)), rng.standard_normal((4, 100, 200))
    assert regress_out(5 + controls[..., :1], controls) == pytest.approx(5, abs=1e-6)
    assert regress_out(noise, controls).var() > noise.var()  # a fit to the same chains would shrink it
