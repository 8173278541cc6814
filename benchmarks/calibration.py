"""Draw a state from the prior, simulate, certify: how often does the region of credibility c hold it?"""

import numpy as np
from scipy.stats import kstest

from benchmarks.cases import problem_of
from benchmarks.tools import header, in_processes, row
from inregion.analysis.certify import certify_problem
from inregion.paper.simulation.measurements import measured, square_root_measurement
from inregion.paper.theory.curves import closed_forms
from inregion.regions.lookup import estimate_from
from inregion.seeds import generator
from inregion.settings import Settings
from inregion.spaces.random import random_states

TRIALS = 400
CREDIBILITIES = (0.1, 0.5, 0.68, 0.9, 0.95)


def trial(dimension: int, copies: int, number: int) -> tuple[float, float]:
    """C of the smallest region that holds the truth: sampled, and by the paper's closed form."""
    rng = generator(0, "calibration", dimension, number)
    truth = random_states(rng, 1, dimension)[0]
    problem = problem_of(measured(rng, square_root_measurement(rng, dimension, dimension**3), truth, copies))
    drop = float(problem.drop(problem.to_ml_basis(truth)))
    region = certify_problem(problem, Settings(seed=number, target_error=0.02, levels=32))
    theory = closed_forms(problem.data, problem.estimate)
    return (
        float(estimate_from(region, lambda curves: curves.at(drop))[0][2]),
        float(np.interp(drop, -theory["log_lambda"], theory["large_n_credibility"])),
    )


def run() -> None:
    header("case", "method", *(f"c = {c}" for c in CREDIBILITIES), "Kolmogorov-Smirnov p")
    for dimension, copies in ((2, 30), (4, 300)):
        results = np.array(in_processes(trial, [dimension] * TRIALS, [copies] * TRIALS, range(TRIALS)))
        for method, values in zip(("exact", "large-N formulas"), results.T, strict=True):
            shares = (f"{(values <= c).mean():.3f}" for c in CREDIBILITIES)
            row(f"D = {dimension}, N = {copies}", method, *shares, f"{kstest(values, 'uniform').pvalue:.2g}")
    row(f"error of {TRIALS} trials", "", *(f"{np.sqrt(c * (1 - c) / TRIALS):.3f}" for c in CREDIBILITIES), "")
