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
    "figure.constrained_layout.use": False,
    "pdf.fonttype": 3,
}
_OPTIONS: dict[str, dict] = {
    "png": {"pil_kwargs": {"compress_level": 3}},
    "pdf": {"metadata": {"CreationDate": None}},  # so that a run repeats, byte for byte
}


class Plot(Figure):
    """One column wide, so that plots can be stacked in a narrow window."""

    def __init__(self, layout: str = "none") -> None:
        super().__init__((COLUMN, HEIGHT), layout=layout)  # type: ignore[arg-type]

    def _repr_png_(self) -> bytes:
        """Lets a notebook show it without pyplot."""
        with plot_style():
            return _file(self, "png", dpi=150)


@contextmanager
def plot_style() -> Iterator[None]:
    with paper_style(), matplotlib.rc_context(_QUICKER):
        yield


def plot_files(figures: Mapping[str, Figure], formats: tuple[str, ...] = tuple(_OPTIONS)) -> dict[str, bytes]:
    """The content of each file, by a name such as real.pdf."""
    with plot_style():
        return {f"{name}.{kind}": _file(each, kind) for name, each in figures.items() for kind in formats}


def _file(figure: Figure, kind: str, dpi: int = 300) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=kind, dpi=dpi, **_OPTIONS[kind])
    return content.getvalue()
