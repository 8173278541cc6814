"""Widths, colours and the style sheet that all figures share."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import matplotlib.style

COLUMN = 3.4  # inches, Physical Review
PAGE = 7.0
SMALLEST_TEXT = 6  # points

# Okabe and Ito's palette, which stays distinct under colour blindness.
BLUE = "#0072B2"
RED = "#D55E00"
GREEN = "#009E73"
ORANGE = "#E69F00"
SKY = "#56B4E9"
PURPLE = "#CC79A7"
GREY = "#666666"
BLACK = "#000000"


def paper_style(width: str = "double", own: Mapping[str, Any] | None = None) -> AbstractContextManager[None]:
    """Our style on top of Matplotlib's defaults, whatever matplotlibrc says, and the user's `own` on top."""
    sheets = ["paper.mplstyle", "single.mplstyle"] if width == "single" else ["paper.mplstyle"]
    needed = {
        "figure.figsize": (COLUMN if width == "single" else PAGE, COLUMN),
        "figure.autolayout": False,
        "figure.constrained_layout.use": True,
        "svg.hashsalt": "inregion",  # the ids in an SVG file are otherwise random
    }
    ours = [Path(__file__).with_name(sheet) for sheet in sheets]
    return matplotlib.style.context(["default", *ours, dict(own or {}), needed])


def page_width() -> float:
    """The inches that a figure may fill in the present style."""
    return float(matplotlib.rcParams["figure.figsize"][0])


def is_narrow() -> bool:
    return page_width() <= COLUMN
