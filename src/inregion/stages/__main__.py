"""`python -m inregion.stages ORDER` runs one job of the workflow."""

import gc
import json
import sys
from importlib import import_module
from pathlib import Path

from inregion.errors import InputError
from inregion.stages.fingerprint import PACKAGE, fingerprint
from inregion.stages.order import Order


def check_code(order: Order) -> None:
    """Refuse to label the results of edited code with the key of the old."""
    planned = Path(order.stamp).stat().st_mtime
    sources = (path for path in PACKAGE.rglob("*") if path.suffix in (".py", ".mplstyle"))
    if any(path.stat().st_mtime >= planned for path in sources) and fingerprint(order.modules) != order.code:
        raise InputError("The source code changed after this run was planned. Run again.")


def main(text: str) -> None:
    order = Order(**json.loads(text))
    # Most jobs are shorter than their imports, whose objects the collector need never look at.
    gc.disable()
    stage, *_ = [import_module(module) for module in order.modules]
    gc.freeze()
    gc.enable()
    try:
        check_code(order)
        stage.run(order)
    except (InputError, OSError) as error:
        sys.exit(f"Error: {error}")


if __name__ == "__main__":
    main(sys.argv[1])
