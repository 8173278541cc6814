"""data.nc of a measured experiment."""

from pathlib import Path

from inregion.data.stored import data_to_dataset
from inregion.errors import InputError
from inregion.readers.load import load
from inregion.stages.datasets import write
from inregion.stages.fingerprint import file_digest
from inregion.stages.order import Order


def run(order: Order) -> None:
    files = order.details["files"]
    data = load(files["data"], conf=files.get("conf"), circular=order.settings["circular"])
    for role, path in files.items():
        if file_digest(Path(path)) != order.settings[f"{role}_sha256"]:
            raise InputError(f"{path} changed after this run was planned. Run again.")
    write(order, "data", data_to_dataset(data))
