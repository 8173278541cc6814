"""Convex shapes in a plane. A point is (2,); an outline is (n, 2), anticlockwise and not closed."""

from dataclasses import dataclass

import numpy as np

from inregion.arrays import Array

FULL_TURN = np.linspace(0, 360, 720, endpoint=False)


def heading(degrees: float | Array) -> Array:
    """Unit vectors, (...) → (..., 2)."""
    return np.stack([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))], axis=-1)


def unit(vectors: Array) -> Array:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def turned_left(vectors: Array) -> Array:
    return vectors[..., ::-1] * [-1, 1]


@dataclass(frozen=True)
class Ellipse:
    """The points with (r − centre)·form·(r − centre) ≤ 1."""

    centre: Array
    form: Array

    @classmethod
    def with_axes(cls, centre: Array, major: float, minor: float, tilt: float = 0) -> "Ellipse":
        axes = heading(np.array([tilt, tilt + 90])) / [[major], [minor]]
        return cls(centre, axes.T @ axes)

    def at(self, degrees: float | Array) -> Array:
        """The boundary points in these directions from the centre."""
        rays = heading(degrees)
        return self.centre + rays / np.sqrt(np.sum(rays @ self.form * rays, axis=-1, keepdims=True))

    @property
    def outline(self) -> Array:
        return self.at(FULL_TURN)


@dataclass(frozen=True)
class Circle:
    centre: Array
    radius: float

    def at(self, degrees: float | Array) -> Array:
        return self.centre + self.radius * heading(degrees)

    @property
    def outline(self) -> Array:
        return self.at(FULL_TURN)


def cut(outline: Array, point: Array, inward: Array) -> Array:
    """The part of a convex outline with inward·(r − point) ≥ 0."""
    depth = (outline - point) @ inward
    kept = depth >= 0
    if kept.all():
        return outline
    before = np.flatnonzero(kept != np.roll(kept, -1))
    after = (before + 1) % len(outline)
    share = depth[before] / (depth[before] - depth[after])
    crossings = outline[before] + share[:, None] * (outline[after] - outline[before])
    return np.insert(outline, before + 1, crossings, axis=0)[np.insert(kept, before + 1, True)]


def _sides(outline: Array) -> tuple[Array, Array]:
    """A point and the inward normal of each side that is long enough to have a direction."""
    steps = np.roll(outline, -1, axis=0) - outline
    proper = np.linalg.norm(steps, axis=1) > 1e-9
    return outline[proper], unit(turned_left(steps[proper]))


def intersection(outline: Array, other: Array) -> Array:
    for point, inward in zip(*_sides(other), strict=True):
        outline = cut(outline, point, inward)
    return outline


def inner_circle(outline: Array, start: Array, end: Array) -> Circle:
    """The largest circle in a convex outline that has its centre between `start` and `end`."""
    points, normals = _sides(outline)
    offsets = np.sum(points * normals, axis=1)
    # The clearance is concave along a line, so the best grid point's neighbours bracket its maximum.
    for _ in range(8):
        centres = np.linspace(start, end, 21)
        clearance = (centres @ normals.T - offsets).min(axis=1)
        best = int(clearance.argmax())
        start, end = centres[max(best - 1, 0)], centres[min(best + 1, len(centres) - 1)]
    return Circle(centres[best], float(clearance[best]))


def outer_circle(outline: Array, centre: Array) -> Circle:
    """The smallest circle about `centre` that contains the outline."""
    return Circle(centre, float(np.linalg.norm(outline - centre, axis=1).max()))
