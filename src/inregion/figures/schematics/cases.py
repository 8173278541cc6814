"""Figure 1: a region inside the state space (Case A), and one cut by its boundary (Case B)."""

import numpy as np
from matplotlib.figure import Figure

from inregion.figures.schematics.regions import Likelihood, peaked_at, peaked_outside
from inregion.figures.schematics.sections import QUTRIT
from inregion.figures.schematics.sketch import (
    BOUNDARY,
    CENTRE,
    ELLIPSE,
    ESTIMATE,
    REGION,
    SPACE,
    Sketch,
    column_figure,
)
from inregion.figures.style import BLUE

CASE_A = peaked_at(QUTRIT.outline, np.array([0.02, -0.03]), major=0.33, minor=0.19, tilt=35)
CASE_B = peaked_outside(QUTRIT, degrees=40, slope=1.6, major=0.36, minor=0.26, tilt=60)


def draw() -> Figure:
    figure = column_figure(1.55)

    inside = _panel(figure, 0, "(a) Case A", CASE_A)
    inside.label(ESTIMATE, CASE_A.estimate, (9, 6))
    inside.label(REGION, CASE_A.estimate, (-12, -8))

    cut = _panel(figure, 1.7, "(b) Case B", CASE_B)
    cut.dot(CASE_B.centre, hollow=True)
    cut.label(CENTRE, CASE_B.centre, (4, 7))
    cut.label(ESTIMATE, CASE_B.estimate, (-10, -1))
    cut.label(REGION, CASE_B.estimate, (-5, -13))
    cut.label(ELLIPSE, CASE_B.ellipse().at(-45), (7, -7), BLUE)
    return figure


def _panel(figure: Figure, left: float, title: str, likelihood: Likelihood) -> Sketch:
    sketch = Sketch(figure, (left, 0, 1.7, 1.55), middle=(0.02, 0.13), span=1.5)
    sketch.title(title)
    sketch.scene(likelihood)
    sketch.label(SPACE, (-0.44, -0.37))
    sketch.label(BOUNDARY, QUTRIT.at(150), (-11, 4))
    return sketch
