"""Figures in the project's style, and their files. Neither touches the user's backend or style."""

import io
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.figure import Figure

from inregion.plotting.small_font import WHOLE, font_families
from inregion.plotting.style import COLUMN, paper_style
from inregion.report.printable import printable

HEIGHT = 2.6  # inches
# With these the files take half the time.
_QUICKER: Any = {
    "axes.formatter.use_mathtext": False,
    "axes.titley": 1.0,
    "figure.constrained_layout.use": False,
}
_TRUETYPE: Any = {"pdf.fonttype": 42, "ps.fonttype": 42}  # publishers refuse Matplotlib's default, Type 3
CREATOR = "inregion"  # in each file, by which a later run knows it
FORMATS = ("png", "pdf")
PRINT_DPI, SCREEN_DPI = 300, 150


class Plot(Figure):
    """As a rule one column wide, so that plots can be stacked in a narrow window."""

    def __init__(self, layout: str = "none", inches: tuple[float, float] = (COLUMN, HEIGHT)) -> None:
        super().__init__(inches, layout=layout)  # type: ignore[arg-type]

    def savefig(self, *arguments: Any, **keywords: Any) -> None:
        with matplotlib.rc_context(_TRUETYPE):
            super().savefig(*arguments, **keywords)

    def _repr_png_(self) -> bytes:
        """Lets a notebook show it without pyplot."""
        with plot_style():
            return _file(self, "png", SCREEN_DPI)


@contextmanager
def plot_style() -> Iterator[None]:
    with paper_style(), matplotlib.rc_context(_QUICKER | {"font.family": font_families()}):
        yield


def drawable(text: str, longest: int) -> str:
    """Shortened in the middle, and with an escape for each letter that the font would draw as a box."""
    font = font_manager.get_font(font_manager.findfont(WHOLE))
    text = "".join(each if font.get_char_index(ord(each)) else ascii(each)[1:-1] for each in printable(text))
    return text if len(text) <= longest else f"{text[: longest // 2 - 1]}…{text[-longest // 2 :]}"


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
        figure.savefig(
            content, format=kind, dpi=dpi, metadata={"Software": CREATOR}, pil_kwargs={"compress_level": 3}
        )
    else:  # without a date, so that a run repeats, byte for byte
        figure.savefig(content, format=kind, metadata={"Creator": CREATOR, "CreationDate": None})
    return content.getvalue()
