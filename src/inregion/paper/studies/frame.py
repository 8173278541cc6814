"""Long runs of the paper's sampler, seen in the principal axes of the Fisher information."""

from collections.abc import Sequence

import numpy as np

from inregion.arrays import Array
from inregion.regions.hit_and_run.ellipsoid_chain import EllipsoidChain
from inregion.regions.hit_and_run.problem import DenseProblem

CHUNK_ENTRIES = 2**18


def fisher_axes(problem: DenseProblem) -> tuple[Array, Array]:
    """The information (d,) along each principal axis, and the axes as columns, the widest first."""
    return np.linalg.eigh(problem.fisher)


def projected_counts(chain: EllipsoidChain, points: int, planes: Array, edges: Sequence[Array]) -> Array:
    """Histograms (planes, x, y) of the next `points` points, which are never stored.

    `planes` (planes, 2, d) holds the two axes of each plane, and `edges` their even bin edges (2, bins + 1).
    """
    bins, chunk = edges[0].shape[1] - 1, max(1, CHUNK_ENTRIES // planes.shape[-1])
    counts = np.zeros((len(planes), bins, bins), np.int64)
    for done in range(0, points, chunk):
        offsets, _ = chain.advance(min(chunk, points - done), 1)
        for histogram, plane, edge in zip(counts, planes, edges, strict=True):
            x, y = np.floor((plane @ offsets.T - edge[:, :1]) / (edge[:, 1:2] - edge[:, :1])).astype(int)
            inside = (np.minimum(x, y) >= 0) & (np.maximum(x, y) < bins)
            histogram += np.bincount((x * bins + y)[inside], minlength=bins**2).reshape(bins, bins)
    return counts


def centres(edges: Array) -> Array:
    return (edges[..., 1:] + edges[..., :-1]) / 2
