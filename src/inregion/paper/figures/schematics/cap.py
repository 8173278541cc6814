"""Figure 6: the hyperplane tangent to the level curve at r_ML cuts a cap that contains the region."""

from matplotlib.figure import Figure

from inregion.paper.figures.schematics import symbols
from inregion.paper.figures.schematics.plane import turned_left, unit
from inregion.paper.figures.schematics.regions import peaked_outside
from inregion.paper.figures.schematics.sections import QUBIT
from inregion.paper.figures.schematics.sketch import DOTTED, Sketch, column_figure
from inregion.plotting.style import BLUE, GREY, ORANGE, RED

LIKELIHOOD = peaked_outside(QUBIT, degrees=97, slope=3.6, major=0.5, minor=0.3, tilt=25)


def draw() -> Figure:
    figure = column_figure(2.5)
    estimate, centre = LIKELIHOOD.estimate, LIKELIHOOD.centre
    normal = unit(LIKELIHOOD.gradient)
    along = -turned_left(normal)
    level_curve = LIKELIHOOD.ellipse(log_lambda=0)

    sketch = Sketch(figure, (0.02, 0.02, 3.36, 2.46), middle=(-0.01, 0.85), span=1.42)
    sketch.frame()
    sketch.fill(LIKELIHOOD.cap(), ORANGE, 0.5)
    sketch.scene(LIKELIHOOD)
    sketch.loop(level_curve.outline, GREY, linestyle=DOTTED)
    sketch.hyperplane(estimate, normal, 0.58, 0.7)
    sketch.arrow(estimate, estimate + 0.44 * normal, RED)
    sketch.right_angle(estimate, 0.03 * normal, RED)
    sketch.dot(centre, hollow=True)

    sketch.label(symbols.ESTIMATE, estimate, (2, -9))
    sketch.label(symbols.CENTRE, centre, (7, 0))
    sketch.label(r"$\boldsymbol{n}\propto\boldsymbol{g}_\mathrm{ML}$", estimate + 0.44 * normal, (17, 5), RED)
    sketch.label(r"$\mathcal{P}$", estimate + 0.67 * along, (0, 7), RED)
    sketch.label(symbols.ELLIPSE, LIKELIHOOD.ellipse().at(140), (-7, 7), BLUE)
    sketch.label(symbols.REGION_AT_LAMBDA, estimate, (-26, -20))
    sketch.label(symbols.SPACE, (0.2, 0.45))
    sketch.label(symbols.BOUNDARY, QUBIT.at(40), (12, 3))
    sketch.callout(
        r"$\mathrm{cap}\supset\mathcal{R}_\lambda$", estimate + 0.36 * along - 0.05 * normal, (40, -8)
    )
    sketch.callout(r"$L=L_\mathrm{max}$", level_curve.at(25), (14, 12), GREY)
    return figure
