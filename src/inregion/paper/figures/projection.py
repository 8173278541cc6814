"""A convex region seen in a plane, from the histogram of a long run in it."""

import numpy as np
from matplotlib.axes import Axes

from inregion.arrays import Array

SHADES = ("#E3F4EE", "#C4E8DB", "#9FD9C4")  # the whole region, and where most of the points fell
OUTLINE = "#5FB89B"
SHARES = (0.9, 0.5)
BLUR = 4.0  # cells


def draw_region(axes: Axes, x: Array, y: Array, counts: Array, members: Array) -> Array:
    """Returns the outline: the convex hull of the run and of other `members` (n, 2) of the region."""
    filled = np.flatnonzero(counts.any(axis=1))
    lowest, highest = (counts[filled] > 0).argmax(axis=1), -1 - (counts[filled, ::-1] > 0).argmax(axis=1)
    rim = np.column_stack([np.tile(x[filled], 2), y[np.concatenate([lowest, highest])]])
    outline = _hull(np.concatenate([rim, members]))
    (patch,) = axes.fill(*outline.T, facecolor=SHADES[0], edgecolor=OUTLINE, linewidth=0.5)
    cells = np.arange(len(x))
    blur = np.exp(-(((cells[:, None] - cells) / BLUR) ** 2) / 2)
    density = blur @ counts @ blur
    ranked = np.sort(density, axis=None)[::-1]
    levels = [*ranked[np.searchsorted(ranked.cumsum(), ranked.sum() * np.array(SHARES))], 2 * ranked[0]]
    if (np.diff(levels) > 0).all():
        axes.contourf(x, y, density.T, levels, colors=SHADES[1:]).set_clip_path(patch)
    return outline


def _hull(points: Array) -> Array:
    """Andrew's monotone chain. SciPy has a hull too, but takes longer to import than the figure to draw."""

    def half(ordered: list[complex]) -> list[complex]:
        chain: list[complex] = []
        for point in ordered:
            while len(chain) > 1 and ((chain[-1] - chain[-2]).conjugate() * (point - chain[-2])).imag <= 0:
                chain.pop()
            chain.append(point)
        return chain

    ordered = np.unique(points @ [1, 1j]).tolist()
    return np.array([(each.real, each.imag) for each in half(ordered) + half(ordered[::-1])])
