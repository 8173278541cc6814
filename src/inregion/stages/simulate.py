"""data.nc of a simulated experiment."""

from inregion.simulation.design import Design
from inregion.simulation.experiment import simulate
from inregion.stages.datasets import write
from inregion.stages.order import Order


def run(order: Order) -> None:
    seed, name = order.settings["simulation_seed"], order.settings["simulation_name"]
    write(order, "data", simulate(order.pick(Design), seed, name))
