"""hops.nc: the paper's sampler, started in a corner and in the interior."""

from inregion.stages.datasets import write
from inregion.stages.order import Order
from inregion.stages.problem import read_problem
from inregion.studies.hops import compare_starts


def run(order: Order) -> None:
    arguments = (order.settings[name] for name in ("points", "seed", "experiment"))
    write(order, "hops", compare_starts(read_problem(order), *arguments))
