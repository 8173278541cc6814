"""data.nc of a simulated experiment."""

from inregion.simulation.design import Design
from inregion.simulation.experiment import simulate
from inregion.stages.datasets import write
from inregion.stages.order import Order


def run(order: Order) -> None:
    write(order, "data", simulate(order.pick(Design), order.settings["seed"], order.settings["stream"]))
