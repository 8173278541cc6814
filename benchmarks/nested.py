"""C and λ_crit at D = 4 against dynesty. Errors are RMS over seeds, against importance sampling.

Both errors fall as 1/√time, so the time to the same error is in the ratio of time × error².
"""

import warnings
from functools import partial

import dynesty
import numba
import numpy as np

from benchmarks.cases import paper_case, problem_of
from benchmarks.independent import importance_sampling, reference
from benchmarks.tools import header, row, timed
from inregion.analysis.certify import certify_problem
from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.regions.hit_and_run.controls import in_chart
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.regions.hit_and_run.unbounded import posterior_chains
from inregion.regions.laplace import laplace
from inregion.regions.lookup import estimate_from
from inregion.settings import Settings
from inregion.spaces.factor import at_places, free_places, from_places, log_prior_norm, prior_powers

SEEDS = 8
SETUPS = {  # the reach of its box, and its options
    "wide box, random walk": (None, {"sample": "rwalk", "nlive": 200}),
    "tight box, random walk": (7, {"sample": "rwalk", "nlive": 300}),
    "tight box, ellipsoid": (7, {"sample": "unif", "nlive": 500, "bootstrap": 0}),
}


@numba.njit(fastmath=True)
def _log_terms(entries: Array, effects: Array, weights: Array, powers: Array) -> tuple[float, float]:
    """log(L/L_max) and the log of the unnormalised prior at the factor's coordinates."""
    amplitudes, norm = effects[0] + entries @ effects[1:], 1 + entries @ entries
    rates = (amplitudes * amplitudes).reshape(-1, len(weights)).sum(axis=0) / norm
    return weights @ np.log(rates), powers @ np.log(np.abs(entries)) - len(effects) * np.log(norm)


class Model:
    """dynesty's best footing: compiled, and in our ML basis and factor, where the posterior is nearly round.

    It samples a box of the factor's coordinates, with the prior's density moved into the likelihood. The
    wide box is ± 1. The tight one is the mean ± `reach` deviations of our own posterior chain, whose time
    dynesty is not charged.
    """

    def __init__(self, problem: DenseProblem, reach: float | None) -> None:
        dimension, likelihood = problem.dimension, problem.likelihood
        places = free_places(dimension, dimension)
        directions = from_places(np.eye(len(places)), places, (dimension, dimension))
        first = np.diag(np.eye(dimension)[0])[None]
        amplitudes = (likelihood.kets.conj() @ np.concatenate([first, directions])).swapaxes(1, 2)
        effects = np.concatenate([amplitudes.real, amplitudes.imag], axis=1).reshape(dimension**2, -1)
        powers = at_places(np.diag(prior_powers(dimension)), places)
        self.terms = (effects, likelihood.weights, powers.copy())

        pilot = in_chart(posterior_chains(problem, np.random.default_rng(0)).advance(1000, 2).factors)
        points = at_places(pilot.reshape(-1, dimension, dimension), places).T
        centre, half = (points.mean(axis=1), reach * points.std(axis=1)) if reach else (0 * powers, 1.0)
        self.low = np.where(powers > 0, (centre - half).clip(min=0), centre - half)
        self.width = centre + half - self.low
        self.log_scale = np.log(self.width).sum() - log_prior_norm(dimension)

    def from_cube(self, cube: Array) -> Array:
        return self.low + self.width * cube

    def log_density(self, entries: Array) -> float:
        return sum(_log_terms(entries, *self.terms)) + self.log_scale


def by_dynesty(model: Model, drops: Array, options: dict[str, object], seed: int) -> Array:
    sampler = dynesty.NestedSampler(
        model.log_density,
        model.from_cube,
        len(model.low),
        bound="single",
        first_update={"min_ncall": 0, "min_eff": 50},
        rstate=np.random.default_rng(seed),
        **options,
    )
    with warnings.catch_warnings(action="ignore"):
        sampler.run_nested(dlogz=0.1, print_progress=False)
    results = sampler.results
    sampled = np.array([-_log_terms(entries, *model.terms)[0] for entries in results.samples])
    return np.append((sampled <= drops[:, None]) @ results.importance_weights(), results.logz[-1])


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
    }
    for name, (reach, options) in SETUPS.items():
        model = Model(problem, reach)
        model.log_density(model.from_cube(np.full(15, 0.3)))  # compile both sides before timing
        contenders[f"dynesty, {name}"] = partial(by_dynesty, model, drops, options)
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
