"""Credible regions of a Gaussian likelihood in a section of the state space."""

from dataclasses import dataclass

import numpy as np

from inregion.arrays import Array
from inregion.paper.figures.schematics.plane import (
    Circle,
    Ellipse,
    cut,
    heading,
    inner_circle,
    intersection,
    outer_circle,
)
from inregion.paper.figures.schematics.sections import QUTRIT, Section, sharp_corner


@dataclass(frozen=True)
class Likelihood:
    """log(L/L_max) = g·Δ − Δ·F·Δ/2 with Δ = r − r_ML, over the states inside the outline `space`."""

    space: Array
    estimate: Array
    fisher: Array
    gradient: Array

    @property
    def centre(self) -> Array:
        """r_c = r_ML + F⁻¹g."""
        return self.estimate + np.linalg.solve(self.fisher, self.gradient)

    def ellipse(self, log_lambda: float = -1) -> Ellipse:
        """E′_λ, on which L = λ L_max: (r − r_c)·F·(r − r_c) = −2 log λ + g·F⁻¹·g."""
        excess = self.gradient @ (self.centre - self.estimate)
        return Ellipse(self.centre, self.fisher / (excess - 2 * log_lambda))

    def region(self, log_lambda: float = -1) -> Array:
        return intersection(self.ellipse(log_lambda).outline, self.space)

    def cap(self, log_lambda: float = -1) -> Array:
        """The part of E′_λ behind the hyperplane g·Δ = 0."""
        return cut(self.ellipse(log_lambda).outline, self.estimate, -self.gradient)


def peaked_at(space: Array, estimate: Array, major: float, minor: float, tilt: float = 0) -> Likelihood:
    """With g = 0, and these semi-axes at log λ = −1."""
    return Likelihood(space, estimate, 2 * Ellipse.with_axes(estimate, major, minor, tilt).form, np.zeros(2))


def peaked_outside(
    section: Section, degrees: float, slope: float, major: float, minor: float, tilt: float
) -> Likelihood:
    """With r_ML on the boundary, and g along the outward normal, which makes r_ML the maximum."""
    level = peaked_at(section.outline, section.at(degrees), major, minor, tilt)
    return Likelihood(level.space, level.estimate, level.fisher, -slope * section.inward_normal(degrees))


def type_one(dimension: int, major: float, minor: float, tilt: float = 0) -> Likelihood:
    """At the tip of a sharp corner, which opens to the right."""
    corner = sharp_corner(dimension)
    return peaked_at(corner, corner[0], major, minor, tilt)


def type_two(degrees: float, major: float, minor: float) -> Likelihood:
    """On the qutrit's arc (90°) or flat edge (270°), with the longest axis along the boundary."""
    return peaked_at(QUTRIT.outline, QUTRIT.at(degrees), major, minor)


def inner_and_outer(likelihood: Likelihood, degrees: float) -> tuple[Circle, Circle]:
    """The circles of R_in and R_out, for a region that extends from r_ML in the given direction.

    The outer one is centred on r_ML, as the paper's ratios imply. At a sharp corner a circle
    with another centre can be smaller, by a factor below two.
    """
    region, estimate = likelihood.region(), likelihood.estimate
    outer = outer_circle(region, estimate)
    return inner_circle(region, estimate, estimate + outer.radius * heading(degrees)), outer
