"""Filtering draws from the whole state space for the 95% region, against certifying it, at D = 4."""

import numpy as np

from benchmarks.cases import problem_of, random_case
from benchmarks.tools import header, row, timed
from inregion.analysis.certify import certify_problem
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.regions.lookup import credible_region
from inregion.settings import Settings
from inregion.spaces.random import random_states

BLOCKS, BLOCK = 1000, 2000


def kept(problem: DenseProblem, level: float) -> int:
    rng = np.random.default_rng(0)
    return sum(int((problem.drop(random_states(rng, BLOCK, 4)) <= level).sum()) for _ in range(BLOCKS))


def run() -> None:
    header(
        "N",
        f"kept of {BLOCKS * BLOCK:,}",
        "expected from our S",
        "CPU s for one kept state",
        "CPU s to certify",
    )
    for copies in (10, 100, 1000, 10**4, 10**6, 10**9):
        problem = problem_of(random_case(4, copies))
        certify_problem(problem, Settings(target_error=0.1))  # loads the kernel
        region, seconds = timed(certify_problem, problem, Settings())
        found = credible_region(region, 0.95)
        count, filter_seconds = timed(kept, problem, -found["log_lambda"][0])
        expected = BLOCKS * BLOCK * np.exp(found["log_size"][0])
        row(f"{copies:,}", f"{count:,}", expected, filter_seconds / expected, seconds)
