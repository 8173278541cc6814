"""Default accuracy against importance sampling: the worst of six regions (± the reference's error)."""

import numpy as np

from benchmarks.cases import HARD_CASES, paper_case, problem_of
from benchmarks.independent import importance_sampling, reference, rising_levels, scores
from benchmarks.tools import header, in_processes, row
from inregion.analysis.certify import certify_problem
from inregion.settings import Settings

CASES = HARD_CASES | {f"pure state, D = {size}": lambda size=size: paper_case(size) for size in (2, 4, 8)}


def compare(name: str) -> list[object]:
    problem = problem_of(CASES[name]())
    levels = rising_levels(certify_problem(problem, Settings()))
    expected = reference(problem, importance_sampling(problem), -levels["log_lambda"].values, 2**17)

    def worst(names: list[str], relative: bool = False) -> str:
        values = np.array([expected.values[each] for each in names])
        scale = values / 100 if relative else 1
        gaps = np.abs([levels[each].values for each in names] - values) / scale
        errors = np.array([expected.errors[each] for each in names]) / scale
        return f"{gaps.max():.2g} (± {errors.max():.1g})"

    return [
        name,
        problem.estimate.rank,
        worst(["credibility"]),
        worst(["log_size"]),
        worst(["log_lambda_crit"]),
        worst(["capacity_hs", "capacity_trace", "capacity_bures"], relative=True),
        f"{max(np.abs(each).max() for each in scores(levels, expected).values()):.1f}",
        "yes" if levels.attrs["converged"] else "no",
    ]


def run() -> None:
    header("case", "rank", "C", "log S", "log λ_crit", "capacities, %", "in errors", "converged")
    for cells in in_processes(compare, CASES):
        row(*cells)
