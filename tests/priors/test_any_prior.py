"""Priors that the kernels do not know, against plain filtering; and what a user's own may get wrong."""

import re

import numpy as np
import pytest
from agreement import agrees, mean_and_error
from count_files import projector

from benchmarks.cases import problem_of, random_case
from benchmarks.priors import PRIORS, beside_filtering, towards_a_ket
from inregion import InputError, certify, load, summarise
from inregion.analysis.certify import certify_problem
from inregion.priors.bures import Bures
from inregion.priors.choice import find_prior
from inregion.regions.hit_and_run import ladder
from inregion.regions.hit_and_run.interior import pull_inside
from inregion.regions.hit_and_run.metropolis import ellipsoid_chain, factor_chains
from inregion.regions.sampling.statistics import summarise as summarise_chains
from inregion.settings import Settings
from inregion.spaces.basis import state_of_factor
from inregion.spaces.random import random_states

ROUGH = Settings(target_error=0.03, levels=24, min_steps=4000)
QUBIT = load(([projector(name) for name in "HVDARL"], [9, 1, 6, 4, 3, 7]))


def purities(states):
    return (np.abs(states) ** 2).sum(axis=(-2, -1))


def test_direct_draws_of_the_bures_prior_have_its_known_purity():
    mean, error = mean_and_error(purities(Bures().direct_draws(np.random.default_rng(0), 20_000, 3)))
    assert agrees(mean, (5 * 3**2 + 1) / (2 * 3 * (3**2 + 2)), error)  # Sommers and Życzkowski
    assert not agrees(mean, 2 * 3 / (3**2 + 1), error)  # that of the uniform prior


@pytest.mark.parametrize("method", ["exact", "paper"])
@pytest.mark.parametrize("prior", PRIORS)
def test_the_chains_of_a_region_have_the_weighted_mean_of_plain_draws(prior, method):
    problem, level, rng = problem_of(random_case(2, 12, rank=1), PRIORS[prior]), 3.0, np.random.default_rng(0)
    drop = problem.drop if method == "exact" else problem.gaussian_drop
    start = pull_inside(drop, problem.ml_state, problem.ml_state, np.array([level]))[0]
    if method == "exact":
        chains = factor_chains(problem, level, start, rng)
        chains.warm_up()
        states = state_of_factor(chains.advance(600, 1).factors)
    else:
        chain = ellipsoid_chain(problem, level, start, rng)
        states = chain.states(chain.advance(4000, 3)[0]).reshape(4, -1, 2, 2)

    def features(states):
        return np.stack([purities(states), states[..., 1, 0].imag, states[..., 1, 0].real], axis=-1)

    found = summarise_chains(features(problem.to_data_basis(states)))
    draws = Bures().direct_draws(rng, 40_000, 2) if prior == "bures" else random_states(rng, 40_000, 2)
    draws = draws[drop(problem.to_ml_basis(draws)) <= level]
    weights = (
        np.ones(len(draws)) if prior == "bures" else np.exp(problem.prior.log_density(draws, problem.data))
    )
    mean = np.average(features(draws), axis=0, weights=weights)
    error = np.linalg.norm((features(draws) - mean).T * weights, axis=1) / weights.sum()
    assert agrees(found.mean, mean, np.hypot(found.error, error))
    uniform = random_states(rng, 40_000, 2)
    other, error = mean_and_error(features(uniform[drop(problem.to_ml_basis(uniform)) <= level]))
    assert not agrees(found.mean, other, np.hypot(found.error, error))


@pytest.mark.slow
@pytest.mark.parametrize(("prior", "other"), [("bures", "jeffreys"), ("jeffreys", "own"), ("own", "bures")])
def test_credibility_and_lambda_crit_agree_with_filtering(prior, other, monkeypatch):
    problem = problem_of(random_case(2, 20, rank=1), PRIORS[prior])
    region = certify_problem(problem, Settings(target_error=0.01, levels=24))
    monkeypatch.setattr("benchmarks.priors.certify_problem", lambda *_: region)
    gaps, errors = beside_filtering(problem, prior, ROUGH, 16)
    assert region.attrs["converged"] and agrees(gaps, 0, errors)
    gaps, errors = beside_filtering(problem, other, ROUGH, 16)
    assert not agrees(gaps, 0, errors)


@pytest.mark.slow
def test_a_prior_whose_own_chains_do_not_converge_gives_c_and_says_what_it_lacks(monkeypatch):
    def two_peaks(state):  # which no chain crosses, although the counts leave only one
        return 60 * (2 * state[0, 0].real - 1) ** 2

    monkeypatch.setattr(ladder, "PILOT_SWEEPS", (128, 128))
    counts = load(([projector(name) for name in "HVDARL"], [900, 100, 600, 400, 500, 500]))
    result = certify_problem(problem_of(counts, two_peaks), ROUGH)
    assert (result.attrs["converged"], result.attrs["size_normalisation"]) == (0, "relative")
    assert re.search("C holds.* S, λ_crit and the plausible region do not hold", result.attrs["verdict"])


@pytest.mark.slow
def test_certify_takes_a_file_and_names_it(tmp_path):
    (tmp_path / "mine.py").write_text("def log_prior(state):\n    return 8 * state[1, 0].imag\n")
    options = {"target": [1, 1j], "target_error": 0.1, "levels": 24}
    pulled, plain = certify(QUBIT, prior=tmp_path / "mine.py", **options), certify(QUBIT, **options)
    assert pulled.attrs["prior"] == "mine" and "prior “mine”" in " ".join(summarise(pulled).split())
    assert pulled["fidelity_mean"] > plain["fidelity_mean"] + 0.02
    assert (pulled["estimate"] == plain["estimate"]).all()


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda state: 1 / 0, "failed for a state (ZeroDivisionError"),
        (lambda state: np.nan, "returned nan"),
        (lambda state: np.inf, "returned inf"),
        (lambda state: None, "returned None"),
        (lambda state: "1", "returned '1'"),
        (lambda state: True, "returned True"),
        (lambda state: state[0, 1], "it must return one real number"),
        (lambda state: state.real, "an array of shape (2, 2)"),
        (lambda state: 0.0 if state[0, 0].real < 0.9 else -np.inf, "a steep but smooth penalty"),
        (lambda state, rng=np.random.default_rng(0): rng.random(), "two values for one state"),  # noqa: B008
    ],
)
def test_a_faulty_function_is_refused_by_name(function, message):
    function.__name__ = "my_prior"
    with pytest.raises(InputError, match=f"my_prior .*{re.escape(message)}"):
        certify(QUBIT, prior=function)


@pytest.mark.parametrize(
    "function", [lambda state: np.trace(state @ state), lambda state: 0, lambda s: np.array(1.0)]
)
def test_any_real_number_will_do(function):
    assert find_prior(function, 2).log_density(np.eye(2)[None] / 2 + 0j, QUBIT).dtype == float


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.py", "def log_prior(state:", "could not be run (SyntaxError"),
        ("a.py", "raise SystemExit", "could not be run (SystemExit"),
        ("a.py", "prior = 1", "must define a function log_prior"),
        ("Bures.py", "", "has the name of a built-in one"),
        ("a.txt", "", "choose uniform, gaussian, bures, jeffreys, or a Python file"),
    ],
)
def test_a_faulty_file_is_refused_by_name(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=re.escape(message)):
        certify(QUBIT, prior=str(tmp_path / name))


@pytest.mark.parametrize("route", [{"fast": True}, {"sampler": "gradient"}])
def test_routes_that_cannot_take_the_prior_refuse_it(route):
    with pytest.raises(InputError, match="prior “custom”"):
        certify(QUBIT, prior=towards_a_ket, **route)
