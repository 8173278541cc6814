"""Reference answers that use neither the lemma nor our likelihood code, and no Markov chain's averages.

Each reference is a set of weighted states. The estimates come from separate parts of it, whose spread gives
their errors.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import lgamma, log, pi

import numpy as np
import xarray as xr
from scipy.special import logsumexp
from scipy.stats import multivariate_t, qmc

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.regions.hit_and_run.unbounded import posterior_chains
from inregion.spaces.basis import adjoint, state_of_factor, to_coordinates, to_state

PARTS = 16
QUANTITIES = ("credibility", "log_size", "capacity_hs", "capacity_trace", "capacity_bures", "log_lambda_crit")

Draw = Callable[[np.random.Generator, int], tuple[Array, Array]]  # states, and the log of their prior weights


def log_likelihood(data: CountData, states: Array) -> Array:
    rates = (data.effects.reshape(len(data.counts), -1).conj() @ states.reshape(len(states), -1).T).real
    seen = data.counts > 0
    probabilities = (rates / data.setting_sums(rates)[data.setting])[seen]
    return data.counts[seen] @ np.log(probabilities.clip(min=1e-300))


def qubit_quadrature(problem: DenseProblem) -> Draw:
    """Scrambled Sobol points that fill the Bloch ball, for either prior. Good for few copies only."""

    def draw(rng: np.random.Generator, count: int) -> tuple[Array, Array]:
        volume, height, turn = qmc.Sobol(3, rng=rng).random(count).T
        z, angle = 2 * height - 1, 2 * pi * turn
        across = np.sqrt(1 - z**2)
        points = (
            np.cbrt(volume)[:, None]
            * np.column_stack([across * np.cos(angle), across * np.sin(angle), z])
            / np.sqrt(2)
        )
        offsets = points - to_coordinates(problem.estimate.state)
        log_prior = -problem.prior_strength * ((offsets @ problem.estimate.fisher) * offsets).sum(axis=1) / 2
        return to_state(points), log_prior - logsumexp(log_prior)

    return draw


def importance_sampling(problem: DenseProblem) -> Draw:
    """Student's t in the Cholesky factor, for the uniform prior.

    A posterior chain shapes the proposal. That decides how noisy the reference is, but not its mean.
    """
    dimension = problem.dimension
    rows, columns = np.tril_indices(dimension, -1)
    rest = np.arange(1, dimension)
    shapes = dimension - np.arange(dimension)  # B_ii² is Gamma(shape) in Bartlett's decomposition
    log_norm = (
        sum(lgamma(shape) - log(2) for shape in shapes) + len(rows) * log(pi) - lgamma(dimension**2) + log(2)
    )

    pilot = posterior_chains(problem, np.random.default_rng(0)).advance(20 * dimension**2 + 2000, 2).factors
    pilot = (pilot / pilot[..., :1, :1]).reshape(-1, dimension, dimension)
    lower = pilot[:, rows, columns]
    points = np.hstack([pilot[:, rest, rest].real, lower.real, lower.imag])
    scales = points.std(axis=0)
    proposal = multivariate_t(points.mean(axis=0) / scales, np.corrcoef(points.T), df=6 + dimension**2 // 4)

    def draw(rng: np.random.Generator, count: int) -> tuple[Array, Array]:
        standard = proposal.rvs(count, random_state=rng)
        standard = standard[(standard[:, : len(rest)] > 0).all(axis=1)]
        diagonal, real, imaginary = np.split(standard * scales, [len(rest), len(rest) + len(rows)], axis=1)
        factors = np.zeros((len(standard), dimension, dimension), complex)
        factors[:, 0, 0], factors[:, rest, rest], factors[:, rows, columns] = (
            1,
            diagonal,
            real + 1j * imaginary,
        )
        log_prior = np.log(diagonal) @ (2 * shapes[1:] - 1) - dimension**2 * np.log1p(
            ((standard * scales) ** 2).sum(axis=1)
        )
        log_weights = log_prior - log_norm - proposal.logpdf(standard) + np.log(scales).sum() - log(count)
        return problem.to_data_basis(state_of_factor(factors)), log_weights

    return draw


@dataclass(frozen=True)
class Reference:
    values: dict[str, Array]
    errors: dict[str, Array]


def reference(problem: DenseProblem, draw: Draw, drops: Array, count: int) -> Reference:
    """The `QUANTITIES` of the regions Δ ≤ `drops`, from `count` states in each part."""
    rng = np.random.default_rng(1)
    parts = [_estimates(problem, *draw(rng, count), drops) for _ in range(PARTS)]
    # Sums are unbiased, ratios and logarithms are not: pool first, and take errors by the jackknife.
    total = logsumexp(parts, axis=0)
    left_out = [
        _finish(logsumexp(np.delete(parts, k, axis=0), axis=0) - log(PARTS - 1)) for k in range(PARTS)
    ]
    errors = {
        name: np.std([each[name] for each in left_out], axis=0) * np.sqrt(PARTS - 1) for name in QUANTITIES
    }
    return Reference(_finish(total - log(PARTS)), errors)


def rising_levels(region: xr.Dataset) -> xr.Dataset:
    """The levels nearest to C = 0.1, 0.3, 0.5, 0.7, 0.9 and 0.95."""
    wanted = np.array([0.1, 0.3, 0.5, 0.7, 0.9, 0.95])
    return region.isel(level=np.abs(region["credibility"].values - wanted[:, None]).argmin(axis=1))


def scores(levels: xr.Dataset, expected: Reference) -> dict[str, Array]:
    """The differences from a reference, in units of the two errors combined."""
    return {
        name: (levels[name].values - value) / np.hypot(levels[f"{name}_se"].values, expected.errors[name])
        for name, value in expected.values.items()
    }


def _estimates(problem: DenseProblem, states: Array, log_weights: Array, drops: Array) -> Array:
    """Logarithms (6, levels) of: prior mass, three distance sums, posterior mass, and all posterior mass."""
    centre = problem.estimate.state
    drop = log_likelihood(problem.data, centre[None]) - log_likelihood(problem.data, states)
    evidence = logsumexp(log_weights - drop)
    near = drop <= drops.max()
    states, drop, log_weights = states[near], drop[near], log_weights[near]
    differences = np.linalg.eigvalsh(states - centre)
    root = (problem.estimate.basis * np.sqrt(problem.estimate.eigenvalues))[:, : problem.estimate.rank]
    fidelity_root = np.sqrt(np.linalg.eigvalsh(adjoint(root) @ states @ root).clip(min=0)).sum(axis=1)
    factors = [
        np.ones_like(drop),
        (differences**2).sum(axis=1),
        np.abs(differences).sum(axis=1),
        2 - 2 * fidelity_root,
    ]
    terms = np.array([*(log_weights + np.log(factors)), log_weights - drop])
    sums = [logsumexp(np.where(drop <= level, terms, -np.inf), axis=1) for level in drops]
    return np.vstack([np.transpose(sums), np.full(len(drops), evidence)])


def _finish(sums: Array) -> dict[str, Array]:
    values = (np.exp(sums[4] - sums[5]), sums[0], *np.exp(sums[1:4] - sums[0]), sums[5, 0])
    return dict(zip(QUANTITIES, values, strict=True))
