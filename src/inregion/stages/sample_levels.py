"""levels/*.nc: the region averages of one batch of levels."""

from inregion.certification.levels import sample_levels
from inregion.settings import Settings
from inregion.stages.datasets import read, write
from inregion.stages.order import Order
from inregion.stages.problem import read_problem


def run(order: Order) -> None:
    ladder, interior = read(order, "ladder"), read(order, "interior")
    indices = order.details["indices"]
    levels = sample_levels(read_problem(order), ladder, interior, order.pick(Settings), indices)
    write(order, "levels", levels)
