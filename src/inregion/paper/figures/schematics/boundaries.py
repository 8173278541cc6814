"""Figure 5: the qubit's smooth boundary, and a corner of the qutrit's, modelled by hyperplanes."""

import numpy as np
from matplotlib.figure import Figure

from inregion.paper.figures.schematics import symbols
from inregion.paper.figures.schematics.plane import FULL_TURN, heading, turned_left
from inregion.paper.figures.schematics.regions import peaked_at
from inregion.paper.figures.schematics.sections import QUBIT, QUTRIT, RIGHT_CORNER
from inregion.paper.figures.schematics.sketch import DOTTED, Sketch, column_figure
from inregion.plotting.style import GREY, RED

QUBIT_ANGLE = 48
SMOOTH = peaked_at(QUBIT.outline, QUBIT.at(QUBIT_ANGLE), major=0.4, minor=0.3, tilt=-25)
CORNER = peaked_at(QUTRIT.outline, QUTRIT.at(RIGHT_CORNER), major=0.23, minor=0.17, tilt=-25)


def draw() -> Figure:
    figure = column_figure(3.15)
    _draw_qubit(Sketch(figure, (0, 1.6, 1.6, 1.55), middle=(0.08, 0.13), span=1.82))
    whole = Sketch(figure, (1.6, 1.6, 1.8, 1.55), middle=(0.08, 0.04), span=1.62)
    close_up = Sketch(figure, (0.45, 0.02, 2.5, 1.5), CORNER.estimate + np.array([-0.13, 0.1]), span=0.58)
    _draw_qutrit(whole)
    _draw_corner(close_up)
    _mark_window(whole, close_up)
    return figure


def _draw_qubit(sketch: Sketch) -> None:
    inward = QUBIT.inward_normal(QUBIT_ANGLE)
    sketch.title("(a) $D=2$")
    sketch.scene(SMOOTH, with_ellipse=False)
    # The equator, seen from 15° above: its far half is dotted.
    equator = np.linalg.norm(SMOOTH.estimate) * heading(FULL_TURN) * [1, np.sin(np.radians(15))]
    far, near = np.split(equator, 2)
    sketch.line(far, GREY, 0.5, linestyle=DOTTED)
    sketch.line(near, GREY, 0.5)
    sketch.hyperplane(SMOOTH.estimate, inward, 0.52, 0.52)
    sketch.label(symbols.ESTIMATE, SMOOTH.estimate, (10, 6))
    sketch.label(symbols.REGION, SMOOTH.estimate, (-7, -8))
    sketch.label(symbols.SPACE, (0, -0.44))
    sketch.label(symbols.BOUNDARY, QUBIT.at(-40), (11, -4))


def _draw_qutrit(sketch: Sketch) -> None:
    sketch.title("(b) $D=3$")
    sketch.scene(CORNER, with_ellipse=False)
    sketch.label(symbols.SPACE, (0, 0))
    sketch.label(symbols.BOUNDARY, QUTRIT.at(45), (11, 4))
    sketch.label("edge", QUTRIT.at(260), (0, -7))
    sketch.label("corner", QUTRIT.at(QUTRIT.corner_angles[0]), (10, -7))


def _draw_corner(sketch: Sketch) -> None:
    corner = CORNER.estimate
    sketch.frame()
    sketch.title("(c)")
    sketch.scene(CORNER, with_ellipse=False)
    normals = QUTRIT.corner_normals(RIGHT_CORNER)
    for index, inward, shift in zip((1, 2), normals, (0.29, -0.24), strict=True):
        foot = corner + shift * turned_left(inward)
        sketch.hyperplane(corner, inward, 1, 1)
        sketch.arrow(foot, foot + 0.08 * inward, RED)
        sketch.right_angle(foot, 0.015 * inward, RED)
        sketch.label(rf"$\boldsymbol{{w}}_{index}$", foot + 0.105 * inward, colour=RED)
    sketch.label(symbols.ESTIMATE, corner, (11, 7))
    sketch.label("hyperplane 1", corner, (-90, -8), RED)
    sketch.label("hyperplane 2", corner, (8, 56), RED)
    sketch.label(symbols.REGION, corner, (-30, 20))
    sketch.label(symbols.SPACE, corner, (-105, 52))


def _mark_window(whole: Sketch, close_up: Sketch) -> None:
    window = close_up.axes.viewLim.corners()[[0, 2, 3, 1]]
    whole.loop(window, GREY, 0.5)
    whole.label("(c)", window[2], (-6, 6), GREY)
