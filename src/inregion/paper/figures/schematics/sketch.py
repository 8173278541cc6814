"""The pens of the schematics. Places are in the plane's units, offsets in points."""

from typing import Any

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from inregion.arrays import Array
from inregion.paper.figures.schematics.plane import Circle, turned_left
from inregion.paper.figures.schematics.regions import Likelihood
from inregion.plotting.style import BLACK, BLUE, COLUMN, GREY, RED, SKY

DASHED = (0, (4, 2))
DOTTED = (0, (1, 1.5))

Pair = tuple[float, float]


def tint(colour: str, strength: float) -> tuple[float, ...]:
    """The colour mixed with white, since transparency prints badly."""
    return tuple(1 - strength * (1 - channel) for channel in to_rgb(colour))


def column_figure(height: float) -> Figure:
    figure = Figure(figsize=(COLUMN, height), layout="constrained")
    # Panels are placed by hand. With no engine to switch off, saving would bring back the style's.
    figure.set_layout_engine("none")
    return figure


class Sketch:
    """A panel with equal scales: `box` (left, bottom, width, height, in inches) shows a width `span`."""

    def __init__(
        self, figure: Figure, box: tuple[float, float, float, float], middle: Array | Pair, span: float
    ) -> None:
        left, bottom, width, height = box
        across, up = figure.get_size_inches()
        self.axes = figure.add_axes((left / across, bottom / up, width / across, height / up))
        half = np.array([1, height / width]) * span / 2
        low, high = middle - half, middle + half
        self.axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), xticks=[], yticks=[], frame_on=False)

    def frame(self) -> None:
        """For a panel that shows only part of the state space."""
        self.axes.set_frame_on(True)
        self.axes.spines[:].set(color=GREY, linewidth=0.5, zorder=5)

    def title(self, text: str) -> None:
        self.axes.annotate(text, (0, 1), (4, -11), xycoords="axes fraction", textcoords="offset points")

    def label(self, text: str, place: Array | Pair, offset: Pair = (0, 0), colour: str = BLACK) -> None:
        self._annotate(text, place, offset, color=colour)

    def callout(self, text: str, place: Array | Pair, offset: Pair, colour: str = BLACK) -> None:
        """A label with a leader line."""
        leader = {"arrowstyle": "-", "color": colour, "linewidth": 0.5, "shrinkA": 0, "shrinkB": 0}
        self._annotate(text, place, offset, color=colour, arrowprops=leader)

    def _annotate(self, text: str, place: Array | Pair, offset: Pair, **style: Any) -> None:
        anchor = (place[0], place[1])
        self.axes.annotate(
            text, anchor, offset, textcoords="offset points", ha="center", va="center", **style
        )

    def fill(self, outline: Array, colour: str, strength: float) -> None:
        self.axes.add_patch(Polygon(outline, facecolor=tint(colour, strength), edgecolor="none"))

    def line(
        self, points: Array | list[Array], colour: str = BLACK, width: float = 0.7, **style: Any
    ) -> None:
        self.axes.plot(*np.transpose(points), color=colour, linewidth=width, **style)

    def loop(self, outline: Array, colour: str = BLACK, width: float = 0.7, **style: Any) -> None:
        self.line(np.vstack([outline, outline[:1]]), colour, width, **style)

    def dot(self, point: Array, hollow: bool = False, size: float = 3.5) -> None:
        face = "white" if hollow else BLACK
        self.axes.plot(*point, "o", color=BLACK, markerfacecolor=face, markersize=size, zorder=4)

    def arrow(self, start: Array, end: Array, colour: str = BLACK, both_ends: bool = False) -> None:
        heads = ("<|-|>" if both_ends else "-|>") + ",head_length=0.4,head_width=0.14"
        pen = {"arrowstyle": heads, "color": colour, "linewidth": 0.7, "shrinkA": 0, "shrinkB": 0}
        self.axes.annotate("", (end[0], end[1]), (start[0], start[1]), arrowprops=pen)

    def right_angle(self, vertex: Array, leg: Array, colour: str = BLACK) -> None:
        """The little square between `leg` and `leg` turned left."""
        other = turned_left(leg)
        self.line([vertex + leg, vertex + leg + other, vertex + other], colour, 0.5)

    def space(self, outline: Array) -> None:
        self.fill(outline, GREY, 0.11)
        self.loop(outline, BLACK, 0.9, zorder=2.2)

    def region(self, outline: Array) -> None:
        self.fill(outline, SKY, 0.5)
        self.loop(outline, BLUE, 1.0, zorder=2.1)

    def scene(self, likelihood: Likelihood, with_ellipse: bool = True) -> None:
        """The state space, the region and r_ML; dashed, the ellipse that the region is cut from."""
        self.space(likelihood.space)
        self.region(likelihood.region())
        if with_ellipse:
            self.loop(likelihood.ellipse().outline, BLUE, linestyle=DASHED)
        self.dot(likelihood.estimate)

    def hyperplane(self, point: Array, normal: Array, left: float, right: float) -> None:
        """Drawn so far to either side, looking along the unit normal."""
        along = turned_left(normal)
        self.line([point + left * along, point - right * along], RED, 1.2, zorder=2.3)

    def ball(self, circle: Circle, radius_at: float, dotted: bool = False) -> Array:
        """A circle and its radius in the direction `radius_at`. Returns the middle of that radius."""
        self.loop(circle.outline, linestyle=DOTTED if dotted else "solid")
        self.dot(circle.centre, size=1.5)
        self.arrow(circle.centre, circle.at(radius_at))
        return (circle.centre + circle.at(radius_at)) / 2
