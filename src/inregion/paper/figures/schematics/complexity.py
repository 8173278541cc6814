"""Figure 3: the inner and outer radii that set the cost of hit-and-run, in Case A and Types I and II."""

import numpy as np
from matplotlib.figure import Figure

from inregion.paper.figures.schematics import symbols
from inregion.paper.figures.schematics.regions import inner_and_outer, peaked_at, type_one, type_two
from inregion.paper.figures.schematics.sections import QUTRIT
from inregion.paper.figures.schematics.sketch import Sketch, column_figure
from inregion.plotting.style import BLUE

TILT = 25
CASE_A = peaked_at(QUTRIT.outline, np.array([0, -0.1]), major=0.34, minor=0.17, tilt=TILT)
TYPE_I = type_one(dimension=4, major=0.4, minor=0.22, tilt=10)
TYPE_II = type_two(degrees=90, major=0.025, minor=0.015)


def draw() -> Figure:
    figure = column_figure(3.3)
    _draw_case_a(Sketch(figure, (0.02, 1.68, 1.65, 1.6), middle=(-0.075, 0), span=1.08))
    _draw_type_one(Sketch(figure, (1.73, 1.68, 1.65, 1.6), TYPE_I.estimate + np.array([0.09, 0.05]), 1.08))
    _draw_type_two(Sketch(figure, (0.02, 0.02, 3.36, 1.6), TYPE_II.estimate, span=0.12))
    return figure


def _draw_case_a(sketch: Sketch) -> None:
    inner, outer = inner_and_outer(CASE_A, TILT)
    sketch.frame()
    sketch.title("(a) Case A")
    sketch.scene(CASE_A)
    sketch.label(symbols.INNER_RADIUS, sketch.ball(inner, TILT + 90), (-6, -7))
    sketch.label(symbols.OUTER_RADIUS, sketch.ball(outer, 75, dotted=True), (-9, 8))
    sketch.label(symbols.ESTIMATE, CASE_A.estimate, (2, -8))
    sketch.label(symbols.REGION, CASE_A.ellipse().at(TILT + 180), (8, 3))
    sketch.label(symbols.SPACE, (0.37, -0.4))


def _draw_type_one(sketch: Sketch) -> None:
    inner, outer = inner_and_outer(TYPE_I, 0)
    sketch.frame()
    sketch.title("(b) Type I")
    sketch.scene(TYPE_I)
    sketch.callout(symbols.INNER_RADIUS, sketch.ball(inner, 70), (26, 2))
    sketch.label(symbols.OUTER_RADIUS, sketch.ball(outer, 100, dotted=True), (9, 11))
    sketch.label(symbols.ESTIMATE, TYPE_I.estimate, (-10, -3))
    sketch.callout(symbols.REGION, TYPE_I.estimate + np.array([0.13, -0.01]), (-6, -14))
    sketch.label(symbols.ELLIPSE, TYPE_I.ellipse().at(265), (0, -8), BLUE)
    sketch.label(symbols.SPACE, TYPE_I.estimate, (58, -11))


def _draw_type_two(sketch: Sketch) -> None:
    inner, outer = inner_and_outer(TYPE_II, 270)
    sketch.frame()
    sketch.title("(c) Type II")
    sketch.scene(TYPE_II)
    sketch.label(symbols.INNER_RADIUS, sketch.ball(inner, 0), (-7, -7))
    sketch.label(symbols.OUTER_RADIUS, sketch.ball(outer, 55, dotted=True), (-4, 17))
    sketch.label(symbols.ESTIMATE, TYPE_II.estimate, (-9, 8))
    sketch.label(symbols.REGION, TYPE_II.estimate, (-30, -12))
    sketch.label(symbols.ELLIPSE, TYPE_II.ellipse().at(115), (-2, 8), BLUE)
    sketch.label(symbols.BOUNDARY, QUTRIT.at(84), (2, 8))
    sketch.label(symbols.SPACE, TYPE_II.estimate, (85, -42))
