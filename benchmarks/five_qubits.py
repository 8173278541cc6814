"""A noisy five-qubit GHZ state in all Pauli bases (M = 7,776), 500 shots each: 24 levels, two cores."""

import time

import numpy as np

from benchmarks.cases import ghz_case, problem_of
from benchmarks.independent import rising_levels
from benchmarks.tools import header, in_processes, peak_megabytes, row, timed
from inregion.api import certify_problem
from inregion.sampling.posterior import posterior_chains
from inregion.sampling.statistics import summarise
from inregion.settings import Settings


def certify(_: None) -> dict[str, object]:
    started = time.perf_counter()
    problem = problem_of(ghz_case(5, 500, noise=0.05))
    region, cpu_seconds = timed(certify_problem, problem, Settings(levels=24), 2)
    seconds, megabytes, levels = time.perf_counter() - started, peak_megabytes(), rising_levels(region)
    # A second route to C, without the lemma: the share of posterior draws inside each region.
    chains = posterior_chains(problem, np.random.default_rng(0))
    drops = np.hstack([chains.advance(100, 1).drops for _ in range(20)])[:, 200:]
    direct = summarise(1.0 * (drops[..., None] <= -levels["log_lambda"].values))
    difference = np.abs(direct.mean - levels["credibility"].values).max()
    return {
        "minutes": seconds / 60,
        "CPU minutes": cpu_seconds / 60,
        "peak MB": f"{megabytes:.0f}",
        "rank": problem.estimate.rank,
        "log λ_crit": f"{float(region['log_lambda_crit']):.1f} ± {float(region['log_lambda_crit_se']):.1f}",
        "largest error of S_HS while C rises, %": float(
            (levels["capacity_hs_se"] / levels["capacity_hs"]).max() * 100
        ),
        "largest difference of C from posterior draws": f"{difference:.3f} (± {direct.error.max():.3f})",
        "verdict": region.attrs["verdict"],
    }


def run() -> None:
    header("quantity", "value")
    for pair in in_processes(certify, [None])[0].items():
        row(*pair)
