import numpy as np
import pytest
import xarray as xr
from agreement import agrees

from benchmarks.cases import problem_of, random_case
from inregion import InputError
from inregion.data.span import dimensions_spanned
from inregion.data.stored import data_from_dataset
from inregion.paper.simulation import experiment
from inregion.paper.simulation.design import Design
from inregion.paper.simulation.experiment import simulate
from inregion.paper.simulation.measurements import fixed_measurement
from inregion.paper.theory.clearance import is_clear
from inregion.paper.theory.ellipsoid import drop_of_credibility
from inregion.regions.hit_and_run.ellipsoid_chain import EllipsoidChain
from inregion.spaces.basis import to_traceless
from inregion.storage.variables import complex_values


def test_counts_are_multinomial_in_a_complete_measurement():
    dataset = simulate(Design(3, 27, 1e4), 1, "plain")
    data = data_from_dataset(dataset)
    np.testing.assert_allclose(data.effects.sum(axis=0), np.eye(3), atol=1e-12)
    assert data.copies == 27e4
    expected = data.copies * data.probabilities(complex_values(dataset, "rho_true"))
    assert agrees(data.counts, expected, np.sqrt(expected))
    assert not agrees(data.counts[::-1], expected, np.sqrt(expected))


def test_the_seed_and_the_name_decide_the_data():
    design = Design(2, 8, 100)
    first = simulate(design, 1, "a")
    xr.testing.assert_identical(first, simulate(design, 1, "a"))
    assert not first.equals(simulate(design, 2, "a"))
    assert not first.equals(simulate(design, 1, "b"))


@pytest.mark.parametrize(("dimension", "rank"), [(2, 1), (3, 1), (4, 1), (4, 3)])
def test_the_search_reaches_the_stated_rank(dimension, rank):
    dataset = simulate(Design(dimension, dimension**3, 500, rank=rank), 0, "b")
    assert problem_of(data_from_dataset(dataset)).estimate.rank == rank
    assert dataset["attempts"] >= 1


@pytest.mark.parametrize("design", [Design(5, 125, 500, clear_at=0.999), Design(2, 4, 12.5, clear_at=0.9)])
def test_case_a_regions_hold_only_full_rank_states(design):
    problem = problem_of(data_from_dataset(simulate(design, 0, "a")))
    level = drop_of_credibility(design.dimension, design.clear_at)
    directions = EllipsoidChain(problem, level, problem.ml_state, np.random.default_rng(0)).advance(5000, 10)[
        0
    ]
    surface = (
        directions
        * np.sqrt(level / problem.gaussian_drop(problem.ml_state + to_traceless(directions)))[:, None]
    )
    assert np.linalg.eigvalsh(problem.ml_state + to_traceless(surface)).min() > 0


def test_a_full_rank_estimate_near_the_boundary_is_not_case_a():
    problem = problem_of(random_case(3, 3000))
    assert problem.estimate.rank == 3
    assert is_clear(problem, 1e-6)
    assert not is_clear(problem, 1 - 1e-15)


def test_a_hopeless_search_ends_and_names_the_remedy(monkeypatch):
    monkeypatch.setattr(experiment, "SEARCH_EFFORT", 40)
    with pytest.raises(InputError, match=r"experiments.x: none of 10 .* raise copies_per_outcome"):
        simulate(Design(2, 8, 1, clear_at=0.999), 0, "x")


def overlaps(design):
    effects = fixed_measurement(design).effects
    units = effects / np.trace(effects, axis1=1, axis2=2)[:, None, None]
    return np.einsum("aij,bji->ab", units, units).real


@pytest.mark.parametrize("dimension", [2, 3, 6, 16])
def test_the_kets_of_a_sic_are_equiangular(dimension):
    expected = (dimension * np.eye(dimension**2) + 1) / (dimension + 1)
    np.testing.assert_allclose(overlaps(Design(dimension, measurement="sic")), expected, atol=1e-11)


@pytest.mark.parametrize("dimension", [2, 3, 4, 7, 8, 16])
def test_bases_are_mutually_unbiased(dimension):
    together = np.kron(np.eye(dimension + 1), np.ones((dimension, dimension)))
    expected = np.where(together, np.eye(len(together)), 1 / dimension)
    np.testing.assert_allclose(overlaps(Design(dimension, measurement="mub")), expected, atol=1e-12)


@pytest.mark.parametrize("measurement", ["square-root", "sic", "mub", "pauli", "mine.npz"])
def test_each_measurement_shares_its_copies_evenly_and_counts_the_given_state(
    measurement, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    bases = fixed_measurement(Design(4, measurement="mub"))
    np.savez("mine", effects=bases.effects, setting=bases.setting)
    design = Design(4, copies_per_outcome=1000.1, measurement=measurement, state="Psi-", white_noise=0.2)
    data = data_from_dataset(simulate(design, 0, "a"))
    assert dimensions_spanned(data) == 16 and (design.size or (20, 5)) == (
        len(data.counts),
        data.setting.max() + 1,
    )
    assert data.copies == round(1000.1 * len(data.counts)) and np.ptp(data.shots) <= 1
    singlet = np.outer([0, 1, -1, 0], [0, 1, -1, 0]) / 2
    for noise in (0.2, 0.5):
        expected = data.shots * data.probabilities((1 - noise) * singlet + noise * np.eye(4) / 4)
        assert agrees(data.counts, expected, np.sqrt(expected)) == (noise == 0.2)


def test_a_search_never_changes_a_given_state():
    dataset = simulate(Design(2, rank=1, state="D", white_noise=0.05), 0, "a")
    assert problem_of(data_from_dataset(dataset)).estimate.rank == 1
    np.testing.assert_allclose(complex_values(dataset, "rho_true"), [[0.5, 0.475], [0.475, 0.5]])
