"""interior.nc: a starting point inside the region of each level."""

from inregion.certification.interior import interior_points
from inregion.settings import Settings
from inregion.stages.datasets import read, write
from inregion.stages.order import Order
from inregion.stages.problem import read_problem


def run(order: Order) -> None:
    points = interior_points(read_problem(order), read(order, "ladder"), order.pick(Settings))
    write(order, "interior", points)
