"""Figure 4: the similar figures that give R_out/R_in for regions of Types I and II."""

import numpy as np
from matplotlib.figure import Figure

from inregion.arrays import Array
from inregion.paper.figures.schematics import symbols
from inregion.paper.figures.schematics.plane import Circle, heading, inner_circle
from inregion.paper.figures.schematics.regions import inner_and_outer, type_one, type_two
from inregion.paper.figures.schematics.sketch import DOTTED, Sketch, column_figure
from inregion.plotting.style import GREY

DIMENSION = 5
TYPE_I = type_one(DIMENSION, major=0.52, minor=0.36)
TYPE_II = type_two(degrees=270, major=0.1, minor=0.052)

# The largest ball of states, about the maximally mixed one.
INSCRIBED = inner_circle(TYPE_I.space, TYPE_I.estimate, TYPE_I.space[1:].mean(axis=0))


def draw() -> Figure:
    figure = column_figure(3.4)
    _draw_type_one(Sketch(figure, (0.02, 1.46, 3.36, 1.92), middle=(-0.39, -0.04), span=1.36))
    _draw_type_two(
        Sketch(figure, (0.02, 0.02, 3.36, 1.38), TYPE_II.estimate + np.array([0, 0.026]), span=0.27)
    )
    return figure


def _draw_type_one(sketch: Sketch) -> None:
    inner, outer = inner_and_outer(TYPE_I, 0)
    tip = TYPE_I.estimate
    sketch.frame()
    sketch.title(r"(a) Type I:  $R_\mathrm{out}/R_\mathrm{in}\approx D$")
    sketch.scene(TYPE_I, with_ellipse=False)
    sketch.line([tip, INSCRIBED.centre], width=0.5)
    sketch.label(symbols.INNER_RADIUS, _touching_radius(sketch, inner), (8.5, -1.5))
    sketch.label(r"$\approx 1/D$", _touching_radius(sketch, INSCRIBED), (16, 0))
    _measure(sketch, tip, outer.at(0), -0.2)
    sketch.label(symbols.OUTER_RADIUS, (tip[0] + outer.radius / 2, -0.2), (0, -6))
    _measure(sketch, tip, TYPE_I.space[1], -0.325)
    sketch.label(r"$\approx 1$", ((tip[0] + TYPE_I.space[1, 0]) / 2, -0.325), (0, -6))
    sketch.label(symbols.ESTIMATE, tip, (-11, 3))
    sketch.label(symbols.REGION, tip, (48, -6))
    sketch.label(symbols.SPACE, (-0.29, -0.08))


def _touching_radius(sketch: Sketch, circle: Circle) -> Array:
    """The radius to the corner's upper side. It closes a right triangle with the tip."""
    angle = 90 + float(np.degrees(np.arcsin(1 / (DIMENSION - 1))))
    sketch.right_angle(circle.at(angle), 0.025 * heading(angle + 90))
    return sketch.ball(circle, angle)


def _draw_type_two(sketch: Sketch) -> None:
    inner, outer = inner_and_outer(TYPE_II, 90)
    estimate, top = TYPE_II.estimate, TYPE_II.ellipse().at(90)
    sketch.frame()
    sketch.title(r"(b) Type II:  $R_\mathrm{out}/R_\mathrm{in}\approx 2\sigma_{>}/\sigma_{<}$")
    sketch.scene(TYPE_II, with_ellipse=False)
    sketch.label(symbols.INNER_RADIUS, sketch.ball(inner, 0), (-1, 6))
    beside = np.array([-0.11, 0])
    sketch.arrow(estimate + beside, top + beside, both_ends=True)
    sketch.line([top, top + beside], GREY, linestyle=DOTTED)
    sketch.label(r"$\sigma_{<}$", inner.centre + beside, (-8, 0))
    _measure(sketch, estimate, outer.at(0), estimate[1] - 0.009)
    sketch.label(r"$R_\mathrm{out}=\sigma_{>}$", (estimate + outer.at(0)) / 2, (0, -15))
    sketch.label(symbols.ESTIMATE, estimate, (-10, -8))
    sketch.label(symbols.REGION, estimate, (-50, 19))
    sketch.label(symbols.BOUNDARY, estimate, (-100, -7))
    sketch.label(symbols.SPACE, estimate, (100, 40))


def _measure(sketch: Sketch, start: Array, end: Array, height: float) -> None:
    """A horizontal dimension line at this height, with its extension lines."""
    ends = np.array([[start[0], height], [end[0], height]])
    sketch.arrow(ends[0], ends[1], both_ends=True)
    for point, foot in zip((start, end), ends, strict=True):
        sketch.line([point, foot], GREY, linestyle=DOTTED)
