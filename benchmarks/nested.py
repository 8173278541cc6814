"""C and λ_crit at D = 4 against dynesty. Errors are RMS over seeds, against importance sampling.

Both errors fall as 1/√time, so the time to the same error is in the ratio of time × error².
"""

import warnings
from collections.abc import Callable
from functools import partial

import dynesty
import numba
import numpy as np
from scipy.special import betaincinv

from benchmarks.cases import paper_case, problem_of
from benchmarks.independent import importance_sampling, reference
from benchmarks.tools import header, row, timed
from inregion.api import certify_problem
from inregion.arrays import Array
from inregion.certification.lookup import estimate_from
from inregion.data.model import CountData
from inregion.estimation.problem import Problem
from inregion.settings import Settings
from inregion.states.factor import free_directions, overlaps
from inregion.theory.laplace import laplace

SEEDS = 8
SETUPS = {
    "uniform in one ellipsoid": {
        "sample": "unif",
        "bound": "single",
        "nlive": 400,
        "bootstrap": 0,
        "enlarge": 1.5,
    },
    "random walk": {"sample": "rwalk", "bound": "single", "nlive": 150},
    "random slices": {"sample": "rslice", "bound": "single", "nlive": 100},
}


@numba.njit(fastmath=True)
def _break_stick(shares: Array, signs: Array) -> Array:
    entries, left = np.empty(len(shares)), 1.0
    for index, share in enumerate(shares):
        entries[index] = np.copysign(np.sqrt(left * share), signs[index])
        left *= 1 - share
    return entries


@numba.njit(fastmath=True)
def _log_likelihood(entries: Array, first: Array, effects: Array, weights: Array) -> float:
    amplitudes = np.sqrt(max(1 - entries @ entries, 0.0)) * first + entries @ effects
    rates = (amplitudes * amplitudes).reshape(-1, len(weights)).sum(axis=0)
    return weights @ np.log(rates + 1e-300)


def dynesty_model(problem: Problem) -> tuple[Callable[[Array], float], Callable[[Array], Array]]:
    """Its best footing: compiled, and in our ML basis and factor, where the posterior is nearly round."""
    dimension, likelihood = problem.dimension, problem.likelihood
    directions = free_directions(dimension, dimension)
    on_diagonal = overlaps(directions, np.diag(dimension - np.arange(dimension)))
    shapes = np.where(on_diagonal > 0, on_diagonal, 0.5)  # the squared entries are Dirichlet with these
    remaining = dimension**2 - np.cumsum(shapes)

    def prior_transform(cube: Array) -> Array:
        signed = np.where(on_diagonal > 0, cube, 2 * cube - 1)
        return _break_stick(betaincinv(shapes, remaining, np.abs(signed)), signed)

    corner = np.zeros((1, dimension, dimension))
    corner[0, 0, 0] = 1
    amplitudes = (likelihood.kets.conj() @ np.concatenate([corner, directions])).swapaxes(1, 2)
    effects = np.concatenate([amplitudes.real, amplitudes.imag], axis=1).reshape(dimension**2, -1)
    return lambda entries: _log_likelihood(
        entries, effects[0], effects[1:], likelihood.weights
    ), prior_transform


def by_dynesty(problem: Problem, drops: Array, setup: dict[str, object], seed: int) -> Array:
    options = {
        "first_update": {"min_ncall": 0, "min_eff": 50},
        "rstate": np.random.default_rng(seed),
        **setup,
    }
    sampler = dynesty.NestedSampler(*dynesty_model(problem), problem.dimension**2 - 1, **options)
    with warnings.catch_warnings(action="ignore"):
        sampler.run_nested(dlogz=0.1, print_progress=False)
    results = sampler.results
    return np.append((-results.logl <= drops[:, None]) @ results.importance_weights(), results.logz[-1])


def by_inregion(data: CountData, drops: Array, target_error: float, seed: int) -> Array:
    region = certify_problem(problem_of(data), Settings(seed=seed, target_error=target_error))
    return estimate_from(
        region, lambda curves: np.array([*(curves.at(t)[2] for t in drops), curves.log_lambda_crit])
    )[0]


def run() -> None:
    problem = problem_of(paper_case(4))
    centre = laplace(problem).mean_drop
    drops = centre + np.sqrt(centre) * np.array([-1.2, -0.6, 0, 0.6, 1.4])
    truth = reference(problem, importance_sampling(problem), drops, 2**19).values
    contenders = {
        "inregion, default": partial(by_inregion, problem.data, drops, Settings.target_error),
        "inregion, target_error 0.05": partial(by_inregion, problem.data, drops, 0.05),
        **{f"dynesty, {name}": partial(by_dynesty, problem, drops, setup) for name, setup in SETUPS.items()},
    }
    log_likelihood, prior_transform = dynesty_model(problem)
    log_likelihood(prior_transform(np.full(15, 0.3)))  # compile both sides before timing
    by_inregion(problem.data, drops, 0.1, 0)

    header(
        "tool", "CPU s", "error of C", "error of log λ_crit", "time to the same C", "time to the same λ_crit"
    )
    ours = None
    for name, contender in contenders.items():
        values, seconds = zip(*(timed(contender, seed) for seed in range(SEEDS)), strict=True)
        squares = (np.array(values) - np.append(truth["credibility"], truth["log_lambda_crit"])) ** 2
        errors = np.sqrt([squares[:, :-1].mean(), squares[:, -1].mean()])
        work = np.mean(seconds) * errors**2
        ours = work if ours is None else ours
        row(name, np.mean(seconds), *errors, *(f"{ratio:,.1f}" for ratio in work / ours))
