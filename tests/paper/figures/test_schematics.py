"""Figures 1 to 6: the geometry is what the captions say, and the pages are clean."""

import io
import subprocess
import sys

import numpy as np
import pytest
from figure_checks import layout_faults, struck_labels
from matplotlib.colors import same_color
from numpy.testing import assert_allclose
from scipy.optimize import linprog
from scipy.spatial import ConvexHull

from inregion.paper.figures.schematics import boundaries, cap, cases, complexity, region_average, region_types
from inregion.paper.figures.schematics.plane import Circle, cut, intersection, unit
from inregion.paper.figures.schematics.regions import inner_and_outer
from inregion.paper.figures.schematics.sections import (
    QUBIT,
    QUTRIT,
    RIGHT_CORNER,
    sharp_corner,
    sharp_section,
)
from inregion.plotting.style import COLUMN, RED, paper_style

FIGURES = [cases, region_average, complexity, region_types, boundaries, cap]
POLYGON_ERROR = 1e-3  # relative; curves are drawn as polygons of 720 sides


def depth(points, outline):
    """How far inside a convex outline each point is, by Qhull and not by the code under test."""
    sides = ConvexHull(outline).equations
    return -(np.atleast_2d(points) @ sides[:, :2].T + sides[:, 2]).max(axis=1)


def area(outline):
    return ConvexHull(outline).volume


def log_ratio(likelihood, points):
    """log(L/L_max), from the expansion about r_ML."""
    step = points - likelihood.estimate
    return step @ likelihood.gradient - np.sum(step @ likelihood.fisher * step, axis=-1) / 2


def spectrum(section, points):
    return np.linalg.eigvalsh(section.state(points))


def test_cuts_of_a_disc_have_the_known_areas():
    disc, shifted = (Circle(np.array([x, 0.0]), 1).outline for x in (0, 1))
    lens = 2 * np.pi / 3 - np.sqrt(3) / 2
    assert area(intersection(disc, shifted)) == pytest.approx(lens, rel=POLYGON_ERROR)
    for side, expected in ((1, lens / 2), (-1, np.pi - lens / 2)):
        piece = cut(disc, np.array([0.5, 0]), np.array([side, 0]))
        assert area(piece) == pytest.approx(expected, rel=POLYGON_ERROR)


@pytest.mark.parametrize("section", [QUBIT, QUTRIT, sharp_section(5)])
def test_a_section_is_to_scale_and_outlined_by_boundary_states(section):
    assert_allclose(section.axes @ section.axes.T, np.eye(2), atol=1e-12)
    assert_allclose(spectrum(section, section.outline)[:, 0], 0, atol=1e-12)


def test_the_qutrit_corners_are_pure_states():
    assert_allclose(spectrum(QUTRIT, QUTRIT.at(np.array(QUTRIT.corner_angles))), [[0, 0, 1]] * 2, atol=1e-12)


@pytest.mark.parametrize("dimension", [3, 4, 5, 16])
def test_the_sharp_corner_is_a_pure_state_with_sides_in_the_boundary(dimension):
    tip, _, top = sharp_corner(dimension)
    half_outline = np.vstack([np.linspace(tip, top), np.linspace(top, top * [1, 0])])
    spectra = spectrum(sharp_section(dimension), half_outline)
    assert spectra[0, -1] == pytest.approx(1)
    assert_allclose(spectra[:, 0], 0, atol=1e-12)


def test_case_a_is_full_rank_throughout_and_case_b_is_cut():
    assert spectrum(QUTRIT, cases.CASE_A.ellipse().outline).min() > 0.01
    assert spectrum(QUTRIT, cases.CASE_B.ellipse().outline).min() < -0.01
    assert spectrum(QUTRIT, cases.CASE_B.region()).min() == pytest.approx(0, abs=1e-12)
    assert spectrum(QUTRIT, cases.CASE_B.estimate)[0] == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("likelihood", [cases.CASE_B, cap.LIKELIHOOD])
def test_a_boundary_estimate_is_the_most_likely_state(likelihood):
    assert depth(likelihood.centre, likelihood.space) < 0
    assert log_ratio(likelihood, likelihood.space).max() == pytest.approx(0, abs=1e-12)
    assert_allclose(log_ratio(likelihood, likelihood.ellipse(-0.7).outline), -0.7)


def test_the_annulus_is_what_the_higher_level_loses():
    likelihood, ellipses = region_average.LIKELIHOOD, (region_average.BEFORE, region_average.AFTER)
    for level, ellipse in zip(region_average.LAMBDAS, ellipses, strict=True):
        assert_allclose(log_ratio(likelihood, ellipse.outline), np.log(level))
        assert region_average.profile(ellipse.outline[:, 0].max()) == pytest.approx(level, rel=POLYGON_ERROR)
    points = region_average.sample_points()
    before, after = (ellipse.outline for ellipse in ellipses)
    assert depth(points, before).min() > 0
    assert np.sum(depth(points, after) > 0) == pytest.approx(len(points) * area(after) / area(before), abs=1)


@pytest.mark.parametrize(
    ("likelihood", "degrees"),
    [
        (complexity.CASE_A, complexity.TILT),
        (complexity.TYPE_I, 0),
        (complexity.TYPE_II, 270),
        (region_types.TYPE_I, 0),
        (region_types.TYPE_II, 90),
    ],
)
def test_the_inner_circle_is_the_largest_and_the_outer_one_just_contains_the_region(likelihood, degrees):
    region = likelihood.region()
    inner, outer = inner_and_outer(likelihood, degrees)
    sides = ConvexHull(region).equations
    largest = linprog([0, 0, -1], np.c_[sides[:, :2], np.ones(len(sides))], -sides[:, 2], bounds=(None, None))
    assert depth(inner.centre, region) == pytest.approx(inner.radius)
    assert inner.radius == pytest.approx(-largest.fun, rel=POLYGON_ERROR)
    assert depth(region, outer.outline).min() == pytest.approx(0, abs=POLYGON_ERROR * outer.radius)


def test_the_ratios_of_the_radii_are_the_papers():
    def ratio(likelihood, degrees):
        inner, outer = inner_and_outer(likelihood, degrees)
        return pytest.approx(outer.radius / inner.radius, rel=POLYGON_ERROR)

    dimension = region_types.DIMENSION
    assert ratio(complexity.CASE_A, 0) == np.sqrt(np.linalg.cond(complexity.CASE_A.fisher))
    assert ratio(region_types.TYPE_I, 0) == dimension
    assert ratio(region_types.TYPE_II, 90) == 2 * np.sqrt(np.linalg.cond(region_types.TYPE_II.fisher))
    assert region_types.INSCRIBED.radius == pytest.approx(1 / np.sqrt(dimension * (dimension - 1)))
    assert_allclose(region_types.INSCRIBED.centre, 0, atol=1e-7)


def test_the_hyperplanes_at_the_corner_are_tangent_to_both_sides():
    corner, normals = boundaries.CORNER.estimate, QUTRIT.corner_normals(RIGHT_CORNER)
    assert ((QUTRIT.outline - corner) @ normals.T).min() > -1e-7
    sides = unit(QUTRIT.at(RIGHT_CORNER + np.array([-1e-3, 1e-3])) - corner)
    assert_allclose(np.sum(sides * normals, axis=1), 0, atol=1e-4)


def test_the_red_line_is_tangent_to_the_level_curve_and_normal_to_the_gradient():
    likelihood = cap.LIKELIHOOD
    lines = cap.draw().axes[0].lines
    (plane,) = [line for line in lines if same_color(line.get_color(), RED) and len(line.get_xdata()) == 2]
    assert_allclose((plane.get_xydata() - likelihood.estimate) @ likelihood.gradient, 0, atol=1e-12)
    heights = (likelihood.ellipse(0).outline - likelihood.estimate) @ unit(likelihood.gradient)
    assert heights.min() == pytest.approx(0, abs=1e-5)


def test_the_cap_contains_the_region_and_more():
    region, outline = cap.LIKELIHOOD.region(), cap.LIKELIHOOD.cap()
    assert depth(region, outline).min() > -1e-12
    assert area(region) < 0.9 * area(outline)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("module", FIGURES)
def test_a_figure_is_clean_to_scale_and_the_same_each_time(module):
    with paper_style():
        figure = module.draw()
        figure.savefig(io.BytesIO(), format="pdf")
        assert layout_faults(figure) == []
        assert struck_labels(figure) == []
        assert pixels(figure) == pixels(module.draw())
    assert figure.get_figwidth() == COLUMN
    for axes in figure.axes:
        across, up = np.diag(axes.transData.get_matrix())[:2]
        assert across == pytest.approx(up)


def pixels(figure):
    image = io.BytesIO()
    figure.savefig(image, format="rgba", dpi=100)
    return image.getvalue()


def test_the_schematics_import_nothing_heavy():
    program = f"import sys, {', '.join(module.__name__ for module in FIGURES)}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert not {"scipy", "numba", "xarray", "matplotlib.pyplot"} & set(loaded.stdout.split())
