"""Figures 14 and 15: the paper's sampler started at the corner ρ_ML, and at an interior point."""

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.paper.studies.frame import centres, fisher_axes, projected_counts
from inregion.paper.theory.ellipsoid import drop_of_credibility
from inregion.regions.hit_and_run.ellipsoid_chain import EllipsoidChain
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.seeds import generator
from inregion.storage.variables import variable, with_error

CREDIBILITY = 0.95  # of an ellipsoid at the same level
SHOWN, AVERAGED, REPEATS = 100, 1000, 200
PILOT_POINTS, BINS, MARGIN = 5000, 160, 0.3
MAX_STEPS = 40_000  # of a walk that waits in its corner


def compare_starts(problem: DenseProblem, points: int, seed: int, name: str) -> xr.Dataset:
    """Mean hops come from `REPEATS` walks from each start. The walk of median mean hop is stored."""
    rng = generator(seed, name, problem.prior.name, "hops")
    level = drop_of_credibility(problem.dimension, CREDIBILITY)
    axes = fisher_axes(problem)[1]

    runs: tuple[list[tuple[Array, int]], ...] = ([], [])
    for _ in range(REPEATS):
        corner = EllipsoidChain(problem, level, problem.ml_state, rng)
        visited, wait = _distinct_points(corner, AVERAGED)
        # Each repeat finds its own interior point: with one for all, the errors would miss its scatter.
        interior = corner.states(visited.mean(axis=0))
        runs[0].append((visited[:SHOWN], wait))
        runs[1].append(_distinct_points(EllipsoidChain(problem, level, interior, rng), SHOWN))
    walks = np.array([[walk for walk, _ in start] for start in runs]) @ axes
    waits = np.array([[wait for _, wait in start] for start in runs])
    order = np.abs(np.diff(walks, axis=2)).mean(axis=(0, 1, 2)).argsort()
    chosen = np.array([order[:2], order[-2:]])
    planes = axes.T[chosen]
    tracks = np.moveaxis(walks[..., chosen], 3, 1)  # (start, plane, repeat, point, axis)
    hops = np.linalg.norm(np.diff(tracks, axis=3), axis=4).mean(axis=3)
    typical = np.arange(2), slice(None), hops.sum(axis=1).argsort(axis=1)[:, REPEATS // 2]

    chain = EllipsoidChain(problem, level, interior, rng)
    pilot = planes @ chain.advance(PILOT_POINTS, 40)[0].T
    seen = np.concatenate([pilot, *tracks[typical].swapaxes(2, 3)], axis=2)
    margin = MARGIN * np.ptp(seen, axis=2)
    edges = np.linspace(seen.min(axis=2) - margin, seen.max(axis=2) + margin, BINS + 1, axis=2)
    counts = projected_counts(chain, points, planes, list(edges))
    return xr.Dataset(
        {
            "counts": variable("points of the long run in each cell", counts, "plane", "x_cell", "y_cell"),
            "x": variable("r − r_ML along the plane's first axis", centres(edges[:, 0]), "plane", "x_cell"),
            "y": variable("r − r_ML along the plane's second axis", centres(edges[:, 1]), "plane", "y_cell"),
            "fisher_axis": variable("principal axis of F, the widest being 1", chosen + 1, "plane", "axis"),
            "track": variable(
                "first distinct points of the median walk", tracks[typical], "start", "plane", "point", "axis"
            ),
            "track_hop": variable("mean hop of that walk in the plane", hops[typical], "start", "plane"),
            **with_error(
                "mean_hop",
                f"mean hop in the plane, over {REPEATS} walks",
                hops.mean(axis=2),
                hops.std(axis=2, ddof=1) / np.sqrt(REPEATS),
                "start",
                "plane",
            ),
            "wait": variable("median of the steps before the first move", np.median(waits, axis=1), "start"),
            "log_lambda": variable("log of the likelihood ratio λ that bounds the region", -level),
            "points": variable("points of the long run", points),
        },
        coords={
            "start": variable("where the walk starts", np.array(["corner", "interior"], object), "start"),
            "plane": variable("plane, by its mean hop", np.array(["shortest", "longest"], object), "plane"),
        },
        attrs={
            "experiment": name,
            "prior": problem.prior.name,
            "dimension": problem.dimension,
            "rank": problem.estimate.rank,
            "kernel_seconds": chain.kernel_seconds,
        },
    )


def _distinct_points(chain: EllipsoidChain, count: int) -> tuple[Array, int]:
    """The start and the points after it, and how many steps passed before the first move.

    Steps that find no state on their line and stay are left out: as hops of zero they would drown the
    comparison. A walk that cannot leave its corner at all, as happens at large D, repeats its start.
    """
    points, wait = chain.offset[None].copy(), 0
    for _ in range(MAX_STEPS // count):
        started = len(points) > 1
        points = np.concatenate([points, chain.advance(count, 1)[0]])
        moved = np.linalg.norm(np.diff(points, axis=0), axis=1) > 1e-12
        if not started:
            wait += int(moved.argmax()) if moved.any() else count
        points = points[np.append(True, moved)]
        if len(points) >= count:
            break
    return np.pad(points[:count], ((0, max(0, count - len(points))), (0, 0)), "edge"), wait
