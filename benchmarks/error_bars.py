"""The spread of results over 40 seeds, over the error that they report (honest is 1 ± 0.11)."""

import numpy as np

from benchmarks.cases import paper_case, problem_of, random_case
from benchmarks.tools import header, in_processes, row
from inregion.analysis.certify import certify_problem
from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.regions.laplace import laplace
from inregion.regions.lemma import Curves
from inregion.regions.lookup import credible_region, estimate_from
from inregion.settings import Settings

SEEDS = 40


def estimates(data: CountData, settings: Settings) -> Array:
    """(2, 6): values and errors of C at three fixed λ, log λ_crit, and the 95% region's log S and S_HS."""
    problem = problem_of(data)
    centre = laplace(problem).mean_drop
    drops = centre + np.sqrt(centre) * np.array([-0.8, 0, 1.5])
    region = certify_problem(problem, settings)

    def quantity(curves: Curves) -> Array:
        return np.array([*(curves.at(drop)[2] for drop in drops), curves.log_lambda_crit])

    at_95 = credible_region(region, 0.95)
    return np.column_stack(
        [np.array(estimate_from(region, quantity)), at_95["log_size"], at_95["capacity_hs"]]
    )


def spread_over_error(results: Array) -> Array:
    return results[:, 0].std(axis=0, ddof=1) / np.sqrt((results[:, 1] ** 2).mean(axis=0))


def run() -> None:
    header("case", "low C", "middle C", "high C", "log λ_crit", "log S at 95%", "S_HS at 95%")
    cases = {
        "D = 2, mixed": random_case(2, 4000),
        "D = 2, pure": paper_case(2),
        "D = 4, mixed": random_case(4, 32_000),
        "D = 4, pure": paper_case(4),
    }
    for name, data in cases.items():
        results = in_processes(estimates, [data] * SEEDS, [Settings(seed=seed) for seed in range(SEEDS)])
        row(name, *(f"{ratio:.2f}" for ratio in spread_over_error(np.array(results))))
