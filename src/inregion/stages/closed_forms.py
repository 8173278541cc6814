"""theory.nc: the curves that need no sampling."""

from inregion.data.stored import data_from_dataset
from inregion.estimation.stored import estimate_from_dataset
from inregion.stages.datasets import read, write
from inregion.stages.order import Order
from inregion.theory.curves import closed_forms


def run(order: Order) -> None:
    data = data_from_dataset(read(order, "data"))
    write(order, "theory", closed_forms(data, estimate_from_dataset(read(order, "estimate"))))
