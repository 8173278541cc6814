"""Figures in the project's style, and their files. Neither touches the user's backend or style."""

import io
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from inregion.plotting.style import COLUMN, paper_style

HEIGHT = 2.6  # inches
# With these the files take half the time. Type 3 embeds the outlines of the letters, and no font.
_QUICKER: Any = {
    "axes.formatter.use_mathtext": False,
    "axes.titley": 1.0,
    "figure.constrained_layout.use": False,
    "pdf.fonttype": 3,
}
FORMATS = ("png", "pdf")
PRINT_DPI, SCREEN_DPI = 300, 150


class Plot(Figure):
    """One column wide, so that plots can be stacked in a narrow window."""

    def __init__(self, layout: str = "none") -> None:
        super().__init__((COLUMN, HEIGHT), layout=layout)  # type: ignore[arg-type]

    def _repr_png_(self) -> bytes:
        """Lets a notebook show it without pyplot."""
        with plot_style():
            return _file(self, "png", SCREEN_DPI)


@contextmanager
def plot_style() -> Iterator[None]:
    with paper_style(), matplotlib.rc_context(_QUICKER):
        yield


def plot_files(
    figures: Mapping[str, Figure], formats: tuple[str, ...] = FORMATS, dpi: int = PRINT_DPI
) -> dict[str, bytes]:
    """The content of each file, by a name such as real.pdf."""
    with plot_style():
        return {
            f"{name}.{kind}": _file(each, kind, dpi) for name, each in figures.items() for kind in formats
        }


def _file(figure: Figure, kind: str, dpi: int) -> bytes:
    content = io.BytesIO()
    if kind == "png":
        figure.savefig(content, format=kind, dpi=dpi, pil_kwargs={"compress_level": 3})
    else:  # without a date, so that a run repeats, byte for byte
        figure.savefig(content, format=kind, metadata={"CreationDate": None})
    return content.getvalue()
