"""densities.nc: sampled and theoretical densities of a qubit's region."""

from inregion.data.stored import data_from_dataset
from inregion.estimation.stored import estimate_from_dataset
from inregion.stages.datasets import read, write
from inregion.stages.order import Order
from inregion.studies.densities import projected_densities


def run(order: Order) -> None:
    data, estimate = data_from_dataset(read(order, "data")), estimate_from_dataset(read(order, "estimate"))
    arguments = (order.settings[name] for name in ("prior_scale", "points", "seed", "experiment"))
    write(order, "densities", projected_densities(data, estimate, *arguments))
