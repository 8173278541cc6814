"""A figure, as PDF and PNG files that are the same byte for byte whenever their key is."""

import io
from importlib import import_module
from pathlib import Path

from inregion.figures.style import paper_style
from inregion.stages.order import Order
from inregion.storage.atomic import replacing
from inregion.storage.keys import key_mark


def run(order: Order) -> None:
    draw = getattr(import_module(order.settings["module"]), order.settings["function"])
    arguments = []
    if order.inputs:
        from inregion.stages.cases import read_cases  # schematics are spared the import of xarray

        arguments.append(read_cases(order))
    mark = key_mark(order.key)
    metadata = {"pdf": {"Keywords": mark, "CreationDate": None}, "png": {"Comment": mark}}
    with paper_style():
        figure = draw(*arguments)
        for path in map(Path, order.outputs):
            extension = path.suffix[1:]
            content = io.BytesIO()  # Matplotlib's own writer garbles the error of a full disk
            figure.savefig(content, format=extension, metadata=metadata[extension])
            with replacing(path) as temporary:
                temporary.write_bytes(content.getvalue())
            print(f"Wrote {path}")
