"""ladder.nc: the values of λ at which to sample."""

from inregion.certification.ladder import place_ladder
from inregion.settings import Settings
from inregion.stages.datasets import write
from inregion.stages.order import Order
from inregion.stages.problem import read_problem


def run(order: Order) -> None:
    write(order, "ladder", place_ladder(read_problem(order), order.pick(Settings)))
