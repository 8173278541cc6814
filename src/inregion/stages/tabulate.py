"""summary.md: one row for each experiment and prior."""

from pathlib import Path

from inregion.figures.table import markdown
from inregion.stages.cases import read_cases
from inregion.stages.order import Order
from inregion.storage.atomic import replacing
from inregion.storage.keys import key_mark


def run(order: Order) -> None:
    (path,) = order.outputs
    with replacing(Path(path)) as temporary:
        temporary.write_text(f"{markdown(read_cases(order))}\n<!-- {key_mark(order.key)} -->\n", "utf-8")
    print(f"Wrote {path}")
