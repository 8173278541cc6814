"""Widths, colours and the style sheet that all figures share."""

from contextlib import AbstractContextManager
from pathlib import Path

import matplotlib.style

COLUMN = 3.4  # inches, Physical Review
PAGE = 7.0

# Okabe and Ito's palette, which stays distinct under colour blindness.
BLUE = "#0072B2"
RED = "#D55E00"
GREEN = "#009E73"
ORANGE = "#E69F00"
SKY = "#56B4E9"
PURPLE = "#CC79A7"
GREY = "#666666"
BLACK = "#000000"


def paper_style() -> AbstractContextManager[None]:
    """Our style on top of Matplotlib's defaults, whatever the user's matplotlibrc says."""
    return matplotlib.style.context(["default", Path(__file__).with_name("paper.mplstyle")])
