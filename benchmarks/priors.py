"""Priors that need the Metropolis step: against plain filtering, over many seeds, and their cost."""

import numpy as np

from benchmarks.cases import paper_case, problem_of, random_case
from benchmarks.error_bars import spread_over_error
from benchmarks.tools import header, in_processes, row, timed
from inregion.analysis.certify import certify_problem
from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.priors.bures import Bures
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.regions.lemma import Curves
from inregion.regions.lookup import credible_region, estimate_from
from inregion.settings import Settings
from inregion.spaces.random import random_states

BLOCK, SEEDS = 2**14, 20
FEW_COUNTS = {2: (20, 1, 8), 3: (10, 1, 12)}  # copies, rank and outcomes: with more, the filter keeps too few


def towards_a_ket(state: Array) -> float:
    """A user's prior that depends on the basis, and on the sign of i."""
    return 2 * (state[0, 0] + state[1, 1]).real + 4 * state[1, 0].imag


PRIORS = {"bures": "bures", "jeffreys": "jeffreys", "own": towards_a_ket}


def filtered(problem: DenseProblem, prior: str, drops: Array, blocks: int, method: str = "exact") -> Array:
    """(2, levels + 1): C at each drop and then log λ_crit, and their errors, from draws of the whole space.

    The Bures prior is drawn directly, and the others as weights on the uniform one, without their classes.
    """
    rng, data, sums = np.random.default_rng(0), problem.data, []
    for _ in range(blocks):
        draw = Bures().direct_draws if prior == "bures" else random_states
        states = draw(rng, BLOCK, data.dimension)
        weights = np.ones(BLOCK)
        if prior == "jeffreys":
            weights = np.einsum("mij,nji->nm", data.effects, states, optimize=True).real.prod(axis=1) ** -0.5
        elif prior == "own":
            weights = np.exp(2 * (states[:, 0, 0] + states[:, 1, 1]).real + 4 * states[:, 1, 0].imag)
        found = (problem.drop if method == "exact" else problem.gaussian_drop)(problem.to_ml_basis(states))
        posterior = weights * np.exp(-found)
        sums.append([*(posterior @ (found[:, None] <= drops)), posterior.sum(), weights.sum()])

    def ratios(totals: Array) -> Array:
        return np.append(totals[:-2] / totals[-2], np.log(totals[-2] / totals[-1]))

    total = np.sum(sums, axis=0)
    without_one = np.array([ratios(total - each) for each in np.array(sums)])
    return np.array([ratios(total), without_one.std(axis=0) * np.sqrt(blocks - 1)])


def beside_filtering(
    problem: DenseProblem, prior: str, settings: Settings, blocks: int
) -> tuple[Array, Array]:
    """Ours less the filter's, and the joint errors, of C where it rises and then of log λ_crit."""
    region = certify_problem(problem, settings)
    rising = region.isel(level=np.abs(region["credibility"].values - 0.5) < 0.48)
    values, errors = filtered(problem, prior, -rising["log_lambda"].values, blocks, settings.method)
    ours, own_errors = (
        np.append(rising[f"credibility{end}"], region[f"log_lambda_crit{end}"]) for end in ("", "_se")
    )
    return ours - values, np.hypot(errors, own_errors)


def _against_filtering(dimension: int, prior: str) -> tuple[Array, Array]:
    problem = problem_of(random_case(dimension, *FEW_COUNTS[dimension]), PRIORS[prior])
    return beside_filtering(problem, prior, Settings(prior=prior), blocks=128)


def _estimates(data: CountData, prior: str, seed: int) -> Array:
    """(2, 6), as in `error_bars.estimates`, at drops where C rises under these priors."""
    region = certify_problem(
        problem_of(data, prior), Settings(seed, prior=prior, target_error=0.01, levels=32)
    )

    def quantity(curves: Curves) -> Array:
        return np.array([*(curves.at(drop)[2] for drop in (5.5, 8, 12)), curves.log_lambda_crit])

    at_95 = credible_region(region, 0.95)
    return np.column_stack(
        [np.array(estimate_from(region, quantity)), at_95["log_size"], at_95["capacity_hs"]]
    )


def agreement() -> None:
    header("D", "prior", "largest difference of C", "in standard errors", "difference of log λ_crit")
    cases = [(dimension, prior) for dimension in (2, 3) for prior in PRIORS]
    for case, (gaps, errors) in zip(
        cases, in_processes(_against_filtering, *zip(*cases, strict=True)), strict=True
    ):
        worst = np.abs(gaps / errors)[:-1].max()
        row(*case, f"{np.abs(gaps[:-1]).max():.4f}", f"{worst:.1f}", f"{gaps[-1]:+.3f} ± {errors[-1]:.3f}")


def spread() -> None:
    header("prior", "low C", "middle C", "high C", "log λ_crit", "log S at 95%", "S_HS at 95%")
    for prior in ("bures", "jeffreys"):
        results = in_processes(_estimates, [paper_case(4)] * SEEDS, [prior] * SEEDS, range(SEEDS))
        row(prior, *(f"{ratio:.2f}" for ratio in spread_over_error(np.array(results))))


def cost() -> None:
    header("prior", "CPU s", "largest error of C", "log λ_crit", "converged")
    for prior in ("uniform", "bures", "jeffreys"):
        certify_problem(problem_of(paper_case(2), prior), Settings(prior=prior, target_error=0.1, levels=24))
        found, seconds = timed(certify_problem, problem_of(paper_case(4), prior), Settings(prior=prior))
        critical = f"{float(found['log_lambda_crit']):.2f} ± {float(found['log_lambda_crit_se']):.2f}"
        row(prior, seconds, f"{float(found['credibility_se'].max()):.4f}", critical, found.attrs["converged"])


def run() -> None:
    for part in (agreement, spread, cost):
        part()
        print()
