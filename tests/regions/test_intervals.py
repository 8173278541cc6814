"""Posterior intervals, against importance sampling from the prior and against textbook formulas."""

import numpy as np
import pytest
import xarray as xr
from agreement import LIMIT, agrees, mean_and_error
from count_files import projector, random_state

from inregion import InputError, load
from inregion.estimation.estimate import estimate
from inregion.estimation.problem import Problem
from inregion.paper.simulation.measurements import measured, pauli_measurement
from inregion.quantities.standard import standard_quantities
from inregion.regions.posterior import intervals, walks
from inregion.regions.posterior.summary import check_samples
from inregion.regions.sampling.workers import Workers
from inregion.spaces.random import random_states
from inregion.storage.variables import complex_values

QUBIT = load(([projector(name) for name in "HVDR"], [14, 3, 11, 15]))  # at an unknown rate
CREDIBILITY = 0.9


def intervals_of(
    data, target=None, credibility=CREDIBILITY, max_steps=10**8, sampler="hit-and-run", samples=0
):
    problem = Problem(data, estimate(data))
    wanted = [each for each in standard_quantities(data.space, target) if each.in_posterior]
    walk = walks.WALKS[sampler](problem, np.random.default_rng(0), Workers())
    return intervals.posterior_intervals(problem, walk, wanted, credibility, max_steps, samples)


def largest_deviation(found, data, target):
    """From states drawn from the prior and weighted by the likelihood, in joint standard errors."""
    states = random_states(np.random.default_rng(1), 400_000, data.dimension)
    rates = np.einsum("mij,nji->nm", data.effects, states).real
    weights = np.exp(np.log(rates / data.setting_sums(rates.T)[data.setting].T) @ data.counts)
    weights /= weights.sum()
    quantities = {
        "purity_{}": ((), np.einsum("nij,nji->n", states, states).real),
        "fidelity_{}": ((), np.einsum("ij,nji->n", target, states).real),
        "rho_{}_real": ((0, 0), states[:, 0, 0].real),
        "rho_{}_imag": ((0, 1), states[:, 0, 1].imag),
    }
    deviations = []
    for pattern, (place, values) in quantities.items():
        order, mean = np.argsort(values), weights @ values
        sd = np.sqrt(weights @ (values - mean) ** 2)
        ends = np.interp(
            [(1 - CREDIBILITY) / 2, (1 + CREDIBILITY) / 2], weights[order].cumsum(), values[order]
        )
        own_errors = [np.linalg.norm(weights * (values - mean))]
        for end in ends:  # from the error of the share below it
            share = weights @ (values <= end)
            doubt = np.linalg.norm(weights * ((values <= end) - share))
            around = np.interp([share - doubt, share + doubt], weights[order].cumsum(), values[order])
            own_errors.append(np.ptp(around) / 2)
        own_errors.append(np.linalg.norm(weights * ((values - mean) ** 2 - sd**2)) / (2 * sd))
        expected = zip(("mean", "lower", "upper", "sd"), (mean, *ends, sd), own_errors, strict=True)
        for key, value, own_error in expected:
            error = found[pattern.format("mean" if key == "sd" else key) + "_se"].values[place]
            deviations.append((found[pattern.format(key)].values[place] - value) / np.hypot(error, own_error))
    return np.abs(deviations).max()


@pytest.mark.parametrize("sampler", walks.WALKS)
def test_intervals_agree_with_importance_sampling(sampler):
    found = intervals_of(QUBIT, projector("R"), sampler=sampler)
    assert found.attrs["posterior_converged"]
    assert largest_deviation(found, QUBIT, projector("R")) < LIMIT
    assert largest_deviation(found, load((QUBIT.effects, QUBIT.counts + 1)), projector("R")) > LIMIT


@pytest.mark.parametrize("sampler", walks.WALKS)
def test_samples_are_nearly_independent_states_of_the_posterior_and_change_nothing_else(sampler):
    data = measured(np.random.default_rng(5), pauli_measurement(2), projector("HR"), 30)
    plain, found = (intervals_of(data, sampler=sampler, samples=count) for count in (0, 1001))
    xr.testing.assert_identical(plain, found.drop_dims("draw"))
    states = complex_values(found, "rho_sample")
    assert states.shape == (1001, 4, 4)
    assert np.linalg.eigvalsh(states).min() > 0
    assert np.einsum("nii->n", states) == pytest.approx(1)
    mean, error = mean_and_error(states.imag)
    error = np.hypot(error, found["rho_mean_imag_se"].values)
    assert agrees(mean, found["rho_mean_imag"].values, error)
    assert not agrees(mean.T, found["rho_mean_imag"].values, error)
    purities = np.einsum("nij,nji->n", states, states).real
    assert np.corrcoef(purities[4:], purities[:-4])[0, 1] < 0.2 + LIMIT / np.sqrt(len(states))


@pytest.mark.parametrize("samples", [-1, 2.5, 10**5])
def test_too_many_samples_are_refused(samples):
    with pytest.raises(InputError, match="from 0 to 2,048 at dimension 64"):
        check_samples(samples, 64)


def test_two_qubits_with_few_counts():
    target = projector("HR")
    data = measured(np.random.default_rng(2), pauli_measurement(2), target, 2)
    assert largest_deviation(intervals_of(data, target), data, target) < LIMIT


def test_short_chains_are_extended_within_a_fixed_memory(monkeypatch):
    data = measured(np.random.default_rng(3), pauli_measurement(2), random_state(4, 3, rank=1), 1000)
    monkeypatch.setattr(walks, "MOST_RECORDS", 256)
    monkeypatch.setattr(intervals, "FIRST_SPACING", 1)
    extended, capped = intervals_of(data), intervals_of(data, max_steps=20_000)
    assert extended.attrs["posterior_converged"]
    assert extended["posterior_steps"] > 2 * 20_000 >= 2 * capped["posterior_steps"]
    assert not capped.attrs["posterior_converged"]
    assert "Raise max_steps" in capped.attrs["posterior_verdict"]


def test_far_tails_are_called_rough():
    assert "rough" in intervals_of(QUBIT, credibility=0.9999).attrs["posterior_verdict"]
    assert "rough" not in intervals_of(QUBIT).attrs["posterior_verdict"]


def test_a_separable_state_has_no_concurrence_and_still_converges():
    found = intervals_of(measured(np.random.default_rng(4), pauli_measurement(2), np.eye(4) / 4, 1000))
    assert found["concurrence_upper"] == found["concurrence_sd"] == 0
    assert found.attrs["posterior_converged"]
