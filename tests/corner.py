"""A problem whose estimate is pure, whatever the seed."""

from benchmarks.cases import problem_of
from inregion.data.stored import data_from_dataset
from inregion.paper.simulation.design import Design
from inregion.paper.simulation.experiment import simulate


def corner_problem(prior="uniform"):
    """D = 4 at the paper's settings. A pure true state alone often gives an estimate of rank 2 or 3."""
    return problem_of(data_from_dataset(simulate(Design(4, 64, 500, rank=1), 0, "corner")), prior)
