"""A figure as the contents of PDF, PNG and SVG files, without dates."""

import io
from collections.abc import Sequence
from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure


def file_contents(figure: Figure, formats: Sequence[str], mark: str) -> list[bytes]:
    """Each carries `mark`. They are made in memory, as Matplotlib garbles the error of a full disk."""
    options: dict[str, dict[str, Any]] = {
        "pdf": {"metadata": {"Keywords": mark, "CreationDate": None}},
        "png": {"metadata": {"Comment": mark}},
        "svg": {"metadata": {"Description": mark, "Date": None}},
    }
    contents = []
    with matplotlib.rc_context({"figure.constrained_layout.use": False}):
        _fix_layout(figure)
        for name in formats:
            figure.savefig(content := io.BytesIO(), format=name, **options[name])
            contents.append(content.getvalue())
    return contents


def _fix_layout(figure: Figure) -> None:
    """Once for all formats, and at the PNG's resolution, so that its text is measured only once."""
    FigureCanvasAgg(figure)
    if (dpi := matplotlib.rcParams["savefig.dpi"]) != "figure":
        figure.set_dpi(dpi)
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)
