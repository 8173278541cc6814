"""What the studies share: the principal axes of the Fisher information, and a start inside the region."""

import numpy as np

from inregion.arrays import Array
from inregion.regions.hit_and_run.ellipsoid_chain import EllipsoidChain
from inregion.regions.hit_and_run.interior import pull_inside, surface_points
from inregion.regions.hit_and_run.problem import DenseProblem

CHUNK_ENTRIES = 2**18


def fisher_axes(problem: DenseProblem) -> tuple[Array, Array]:
    """The information (d,) along each principal axis, and the axes as columns, the widest first."""
    return np.linalg.eigh(problem.fisher)


def searched_start(problem: DenseProblem, level: float, rng: np.random.Generator) -> Array:
    """The interior point of the paper's last appendix."""
    levels = np.array([level])
    centre = surface_points(problem, levels, rng).mean(axis=1)
    return pull_inside(problem.gaussian_drop, problem.ml_state, centre, levels)[0]


def projected_run(chain: EllipsoidChain, count: int, steps_apart: int, axes: Array) -> Array:
    """The coordinates (..., count) of the chain's next points along `axes` (..., d)."""
    chunk = max(1, CHUNK_ENTRIES // axes.shape[-1])
    sizes = (min(chunk, count - done) for done in range(0, count, chunk))
    return np.concatenate([axes @ chain.advance(size, steps_apart)[0].T for size in sizes], axis=-1)


def cell_counts(points: Array, edges: Array) -> Array:
    """The histogram (x, y) of points (2, n) between even `edges` (2, bins + 1)."""
    bins = edges.shape[1] - 1
    x, y = np.floor((points - edges[:, :1]) / (edges[:, 1:2] - edges[:, :1])).astype(int)
    inside = (np.minimum(x, y) >= 0) & (np.maximum(x, y) < bins)
    return np.bincount((x * bins + y)[inside], minlength=bins**2).reshape(bins, bins)


def centres(edges: Array) -> Array:
    return (edges[..., 1:] + edges[..., :-1]) / 2
