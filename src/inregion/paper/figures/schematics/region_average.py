"""Figure 2: the annulus, and the sample points in it, that a region loses when λ grows by δλ."""

import numpy as np
from matplotlib.figure import Figure

from inregion.arrays import Array
from inregion.paper.figures.schematics import symbols
from inregion.paper.figures.schematics.plane import Ellipse, heading
from inregion.paper.figures.schematics.regions import peaked_at
from inregion.paper.figures.schematics.sections import QUTRIT
from inregion.paper.figures.schematics.sketch import DOTTED, Sketch, column_figure
from inregion.plotting.style import BLACK, BLUE, GREY, ORANGE, SKY

LIKELIHOOD = peaked_at(QUTRIT.outline, np.zeros(2), major=0.2, minor=0.09, tilt=12)
LAMBDAS = (0.16, 0.34)
BEFORE, AFTER = (LIKELIHOOD.ellipse(np.log(level)) for level in LAMBDAS)

# Where the graph of the likelihood stands above the regions.
BASE, HEIGHT, HALF_WIDTH = 0.175, 0.22, 0.36


def profile(x: Array) -> Array:
    """The greatest L/L_max on the vertical line through x."""
    return np.exp(-(x**2) / (2 * np.linalg.inv(LIKELIHOOD.fisher)[0, 0]))


def sample_points(count: int = 130) -> Array:
    """A sunflower spiral over the larger region: uniform, and without the clumps of random points."""
    index = np.arange(count) + 0.5
    disc = np.sqrt(index / count)[:, None] * heading(index * 180 * (3 - np.sqrt(5)))
    return BEFORE.centre + disc @ np.linalg.inv(np.linalg.cholesky(BEFORE.form))


def draw() -> Figure:
    figure = column_figure(2.45)
    sketch = Sketch(figure, (0, 0, 3.4, 2.45), middle=(0.015, 0.143), span=0.84)
    _draw_likelihood(sketch)
    _draw_regions(sketch)
    return figure


def _draw_likelihood(sketch: Sketch) -> None:
    for ellipse, colour in ((BEFORE, ORANGE), (AFTER, SKY)):
        reach = _rightmost(ellipse)[0]
        sketch.fill(np.vstack([_graph(reach), [[reach, BASE], [-reach, BASE]]]), colour, 0.5)
    sketch.line(_graph(HALF_WIDTH), width=1.0)
    sketch.line(np.array([[-HALF_WIDTH, BASE], [HALF_WIDTH, BASE]]), GREY, 0.5)
    sketch.label(r"$L_\mathrm{max}$", (0, BASE + HEIGHT), (0, 6))
    sketch.label(r"$L(\mathbb{D}|\boldsymbol{r}′)$", _graph(0.11)[0], (-19, 3))

    names = ((r"$\lambda L_\mathrm{max}$", (19, 3)), (r"$(\lambda+\delta\lambda)L_\mathrm{max}$", (31, 5)))
    for ellipse, (name, offset) in zip((BEFORE, AFTER), names, strict=True):
        touch = _rightmost(ellipse)
        left, right = _graph(touch[0])[[0, -1]]
        sketch.line([left, right], width=0.5)
        sketch.line([left, -touch], GREY, linestyle=DOTTED)
        sketch.line([right, touch], GREY, linestyle=DOTTED)
        sketch.label(name, right, offset)


def _draw_regions(sketch: Sketch) -> None:
    sketch.fill(BEFORE.outline, ORANGE, 0.5)
    sketch.loop(BEFORE.outline)
    sketch.region(AFTER.outline)
    sketch.dot(LIKELIHOOD.estimate)
    sketch.label(symbols.ESTIMATE, LIKELIHOOD.estimate, (11, -1))

    points = sample_points()
    outer, inner = (np.sum(points @ ellipse.form * points, axis=1) for ellipse in (BEFORE, AFTER))
    # Markers that would touch an outline or the label are left out.
    lost, kept = (inner > 1.11) & (outer < 0.92), inner < 0.92
    clear_of_label = np.linalg.norm((points - [0.03, -0.003]) / [0.058, 0.032], axis=1) > 1
    sketch.axes.plot(*points[kept & clear_of_label].T, "o", color=BLUE, markersize=1.3)
    sketch.axes.plot(*points[lost].T, "x", color=BLACK, markersize=2.3, markeredgewidth=0.5)

    sketch.callout(symbols.REGION_AT_LAMBDA, BEFORE.at(190), (-24, 6))
    sketch.callout(r"$\mathcal{R}_{\delta\lambda}$", (BEFORE.at(6) + AFTER.at(6)) / 2, (32, -2))
    sketch.callout(r"$\mathcal{R}_{\lambda+\delta\lambda}$", 0.85 * AFTER.at(-16), (50, -24), BLUE)


def _graph(reach: float) -> Array:
    x = np.linspace(-reach, reach, 201)
    return np.column_stack([x, BASE + HEIGHT * profile(x)])


def _rightmost(ellipse: Ellipse) -> Array:
    spread = np.linalg.inv(ellipse.form)
    return ellipse.centre + spread[0] / np.sqrt(spread[0, 0])
