"""The datasets behind a figure or a table."""

import xarray as xr

from inregion.stages.datasets import read_all
from inregion.stages.order import Order


def read_cases(order: Order) -> list[dict[str, xr.Dataset]]:
    """One mapping from kind to dataset for each experiment, prior and method."""
    datasets = read_all(order)
    cases = order.details["cases"]
    return [{datasets[position].attrs["kind"]: datasets[position] for position in case} for case in cases]
