"""region.nc: size, credibility and capacities, with their errors and a verdict."""

from pathlib import Path

from inregion.certification.region import region
from inregion.settings import Settings
from inregion.stages.datasets import read, read_all, write
from inregion.stages.order import Order
from inregion.stages.problem import read_problem


def run(order: Order) -> None:
    levels = read_all(order, "levels")
    result = region(read_problem(order), read(order, "ladder"), levels, order.pick(Settings))
    print(result.attrs["verdict"])
    _remove_other_batches([Path(path) for path, kind, _ in order.inputs if kind == "levels"])
    write(order, "region", result)


def _remove_other_batches(batches: list[Path]) -> None:
    """Leave levels/ holding just the levels behind region.nc, whatever an earlier batching wrote there."""
    for path in set(batches[0].parent.glob("[0-9][0-9][0-9]of[0-9][0-9][0-9].nc")) - set(batches):
        path.unlink(missing_ok=True)
