"""The cost of a step against M, and the memory of a level against its number of steps."""

import tracemalloc

import numpy as np

from benchmarks.cases import PAPER_COPIES_PER_OUTCOME, paper_case, problem_of, random_case
from benchmarks.samplers import exact, measure, start
from benchmarks.tools import header, in_processes, peak_megabytes, row
from inregion.regions.hit_and_run.averages import exact_averages
from inregion.regions.laplace import laplace


def memory(steps: int) -> tuple[float, float]:
    """Peak megabytes of arrays while one level at D = 8 is sampled, and of the whole process."""
    problem = problem_of(paper_case(8))
    level = laplace(problem).mean_drop
    arguments = (problem, level, start(problem, level, problem.drop), np.random.default_rng(0), np.ones(4))
    exact_averages(*arguments, (1000, 1000))  # loads the kernel
    tracemalloc.start()
    exact_averages(*arguments, (steps, steps))
    return tracemalloc.get_traced_memory()[1] / 2**20, peak_megabytes()


def run() -> None:
    header("D", "M", "µs a step", "ns a step and outcome")
    for dimension in (8, 16):
        for outcomes in (dimension**3 * times for times in (1, 2, 5, 10)):
            problem = problem_of(random_case(dimension, outcomes * PAPER_COPIES_PER_OUTCOME[16], 1, outcomes))
            step = measure(exact(problem, laplace(problem).mean_drop), 1.5)[0]
            row(dimension, f"{outcomes:,}", step * 1e6, step * 1e9 / outcomes)
    print()
    header("steps", "arrays, MB", "process, MB")
    for steps in (10**6, 10**7):
        row(f"{steps:,}", *in_processes(memory, [steps])[0])
