"""Plane sections of the state space through the maximally mixed state, at Hilbert-Schmidt scale."""

from dataclasses import dataclass

import numpy as np

from inregion.arrays import Array
from inregion.paper.figures.schematics.plane import FULL_TURN, heading, unit
from inregion.spaces.basis import to_coordinates, to_state, to_traceless


@dataclass(frozen=True)
class Section:
    """The states with r = x·axes[0] + y·axes[1]; `axes` is (2, d) and orthonormal."""

    axes: Array
    corner_angles: tuple[float, ...] = ()

    @classmethod
    def spanned_by(cls, across: Array, up: Array, corner_angles: tuple[float, ...] = ()) -> "Section":
        """From two Hermitian operators whose traceless parts are orthogonal."""
        return cls(unit(to_coordinates(np.array([across, up]))), corner_angles)

    def state(self, points: Array) -> Array:
        return to_state(points @ self.axes)

    def at(self, degrees: float | Array) -> Array:
        """The boundary points in these directions: where the least eigenvalue of 1/D + r·Ω reaches zero."""
        rays = heading(degrees)
        spectra = np.linalg.eigvalsh(to_traceless(rays @ self.axes))
        return rays / (-spectra.shape[-1] * spectra[..., :1])

    def inward_normal(self, degrees: float) -> Array:
        """w of the hyperplane ⟨v|ρ|v⟩ = 0, with v the boundary state's null vector. Not at a corner."""
        null = np.linalg.eigh(self.state(self.at(degrees))).eigenvectors[:, 0]
        return unit(self.axes @ to_coordinates(np.outer(null, null.conj())))

    def corner_normals(self, degrees: float) -> Array:
        """w of the two hyperplanes that meet at a corner, (2, 2)."""
        return np.array([self.inward_normal(degrees + side) for side in (-1e-6, 1e-6)])

    @property
    def outline(self) -> Array:
        return self.at(np.union1d(FULL_TURN, self.corner_angles))


_CORNER_DIP = float(np.degrees(np.arctan(np.sqrt(0.5))))
RIGHT_CORNER = 360 - _CORNER_DIP

# The x-z disc of the Bloch ball.
QUBIT = Section.spanned_by(np.array([[0, 1], [1, 0]]), np.diag([1, -1]))

# A parabolic arc and a flat edge, both of rank two, that meet in two pure states.
QUTRIT = Section.spanned_by(
    np.array([[0, 1, 0], [1, 0, 0], [0, 0, 0]]), np.diag([-1, 0, 1]), (180 + _CORNER_DIP, RIGHT_CORNER)
)


def sharp_section(dimension: int) -> Section:
    """Through the pure state |0⟩, on the left. Its upper side, ⟨1|ρ|1⟩ = 0, touches the inscribed ball."""
    levels = np.arange(dimension)
    others = (levels > 0) / (dimension - 1)
    return Section.spanned_by(np.diag(-1.0 * (levels == 0)), np.diag(others - (levels == 1)))


def sharp_corner(dimension: int) -> Array:
    """The upper half of `sharp_section` and its mirror image: a triangle, with the pure state first."""
    section = sharp_section(dimension)
    tip, foot = section.at(180), section.at(0)
    inward = section.inward_normal(90)
    top = foot + np.array([0, (tip - foot) @ inward / inward[1]])
    return np.array([tip, top * [1, -1], top])
