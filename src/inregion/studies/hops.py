"""Figures 14 and 15: the paper's sampler started at the corner ρ_ML, and at an interior point."""

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.estimation.problem import Problem
from inregion.sampling.ellipsoid_chain import EllipsoidChain
from inregion.seeds import generator
from inregion.storage.variables import variable, with_error
from inregion.studies.frame import centres, fisher_axes, projected_counts
from inregion.theory.ellipsoid import drop_of_credibility

CREDIBILITY = 0.95  # of an ellipsoid at the same level
SHOWN, AVERAGED, REPEATS = 100, 1000, 200
PILOT_POINTS, BINS, MARGIN = 5000, 160, 0.3
MAX_ROUNDS = 400


def compare_starts(problem: Problem, points: int, seed: int, name: str) -> xr.Dataset:
    """The first walk of each start is stored; the mean hops also come from `REPEATS` walks, with errors."""
    rng = generator(seed, name, problem.prior, "hops")
    level = drop_of_credibility(problem.dimension, CREDIBILITY)
    axes = fisher_axes(problem)[1]

    def walk_from(state: Array, count: int) -> Array:
        return _distinct_points(EllipsoidChain(problem, level, state, rng), count)

    corner = EllipsoidChain(problem, level, problem.ml_state, rng)
    interior = corner.states(_distinct_points(corner, AVERAGED).mean(axis=0))
    walks = (
        np.array(
            [[walk_from(start, SHOWN) for _ in range(REPEATS)] for start in (problem.ml_state, interior)]
        )
        @ axes
    )
    order = np.abs(np.diff(walks, axis=2)).mean(axis=(0, 1, 2)).argsort()
    chosen = np.array([order[:2], order[-2:]])
    planes = axes.T[chosen]
    tracks = np.moveaxis(walks[..., chosen], 3, 1)  # (start, plane, repeat, point, axis)
    hops = np.linalg.norm(np.diff(tracks, axis=3), axis=4).mean(axis=3)

    chain = EllipsoidChain(problem, level, interior, rng)
    pilot = planes @ chain.advance(PILOT_POINTS, 40)[0].T
    seen = np.concatenate([pilot, *tracks[:, :, 0].swapaxes(2, 3)], axis=2)
    margin = MARGIN * np.ptp(seen, axis=2)
    edges = np.linspace(seen.min(axis=2) - margin, seen.max(axis=2) + margin, BINS + 1, axis=2)
    counts = projected_counts(chain, points, planes, list(edges))
    return xr.Dataset(
        {
            "counts": variable("points of the long run in each cell", counts, "plane", "x_cell", "y_cell"),
            "x": variable("r − r_ML along the plane's first axis", centres(edges[:, 0]), "plane", "x_cell"),
            "y": variable("r − r_ML along the plane's second axis", centres(edges[:, 1]), "plane", "y_cell"),
            "fisher_axis": variable("principal axis of F, the widest being 1", chosen + 1, "plane", "axis"),
            "track": variable("first points of one walk", tracks[:, :, 0], "start", "plane", "point", "axis"),
            "track_hop": variable("mean hop of that walk in the plane", hops[..., 0], "start", "plane"),
            **with_error(
                "mean_hop",
                f"mean hop in the plane, over {REPEATS} walks",
                hops.mean(axis=2),
                hops.std(axis=2, ddof=1) / np.sqrt(REPEATS),
                "start",
                "plane",
            ),
            "log_lambda": variable("log of the likelihood ratio λ that bounds the region", -level),
            "points": variable("points of the long run", points),
        },
        coords={
            "start": variable("where the walk starts", np.array(["corner", "interior"], object), "start"),
            "plane": variable("plane, by its mean hop", np.array(["shortest", "longest"], object), "plane"),
        },
        attrs={
            "experiment": name,
            "prior": problem.prior,
            "dimension": problem.dimension,
            "rank": problem.estimate.rank,
            "kernel_seconds": chain.kernel_seconds,
        },
    )


def _distinct_points(chain: EllipsoidChain, count: int) -> Array:
    """The start and the points after it. Steps that find no state on their line and stay are left out.

    Counting them as hops of zero would only make the corner look worse. A walk that cannot leave its
    corner at all, as happens at large D, repeats its last point.
    """
    points = chain.offset[None].copy()
    for _ in range(MAX_ROUNDS):
        points = np.concatenate([points, chain.advance(count, 1)[0]])
        points = points[np.append(True, np.linalg.norm(np.diff(points, axis=0), axis=1) > 1e-12)]
        if len(points) >= count:
            break
    return np.pad(points[:count], ((0, max(0, count - len(points))), (0, 0)), "edge")
