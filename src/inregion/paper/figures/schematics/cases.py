"""Figure 1: a region inside the state space (Case A), and one cut by its boundary (Case B)."""

import numpy as np
from matplotlib.figure import Figure

from inregion.paper.figures.schematics import symbols
from inregion.paper.figures.schematics.regions import Likelihood, peaked_at, peaked_outside
from inregion.paper.figures.schematics.sections import QUTRIT
from inregion.paper.figures.schematics.sketch import Sketch, column_figure
from inregion.plotting.style import BLUE

CASE_A = peaked_at(QUTRIT.outline, np.array([0.02, -0.03]), major=0.33, minor=0.19, tilt=35)
CASE_B = peaked_outside(QUTRIT, degrees=40, slope=1.6, major=0.36, minor=0.26, tilt=60)


def draw() -> Figure:
    figure = column_figure(1.55)

    inside = _panel(figure, 0, "(a) Case A", CASE_A)
    inside.label(symbols.ESTIMATE, CASE_A.estimate, (9, 6))
    inside.label(symbols.REGION, CASE_A.estimate, (-12, -8))

    truncated = _panel(figure, 1.7, "(b) Case B", CASE_B)
    truncated.dot(CASE_B.centre, hollow=True)
    truncated.label(symbols.CENTRE, CASE_B.centre, (4, 7))
    truncated.label(symbols.ESTIMATE, CASE_B.estimate, (-10, -1))
    truncated.label(symbols.REGION, CASE_B.estimate, (-5, -13))
    truncated.label(symbols.ELLIPSE, CASE_B.ellipse().at(-45), (7, -7), BLUE)
    return figure


def _panel(figure: Figure, left: float, title: str, likelihood: Likelihood) -> Sketch:
    sketch = Sketch(figure, (left, 0, 1.7, 1.55), middle=(0.02, 0.13), span=1.5)
    sketch.title(title)
    sketch.scene(likelihood)
    sketch.label(symbols.SPACE, (-0.44, -0.37))
    sketch.label(symbols.BOUNDARY, QUTRIT.at(150), (-11, 4))
    return sketch
