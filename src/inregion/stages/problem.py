"""The inputs that every sampling stage starts from."""

from inregion.data.stored import data_from_dataset
from inregion.estimation.problem import Problem
from inregion.estimation.stored import estimate_from_dataset
from inregion.stages.datasets import read
from inregion.stages.order import Order


def read_problem(order: Order) -> Problem:
    return Problem(
        data_from_dataset(read(order, "data")),
        estimate_from_dataset(read(order, "estimate")),
        order.settings["prior"],
        order.settings["prior_scale"],
    )
