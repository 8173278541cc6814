"""estimate.nc: the maximum-likelihood state."""

from inregion.data.stored import data_from_dataset
from inregion.estimation.estimate import estimate
from inregion.estimation.stored import estimate_to_dataset
from inregion.stages.datasets import read, write
from inregion.stages.order import Order


def run(order: Order) -> None:
    write(order, "estimate", estimate_to_dataset(estimate(data_from_dataset(read(order, "data")))))
