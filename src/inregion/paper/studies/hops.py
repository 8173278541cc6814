"""Figures 14 and 15: the paper's sampler started at the corner ρ_ML, and at an interior point."""

from dataclasses import dataclass

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.paper.studies.frame import cell_counts, centres, fisher_axes, projected_run, searched_start
from inregion.paper.theory.ellipsoid import drop_of_credibility
from inregion.regions.hit_and_run.ellipsoid_chain import EllipsoidChain
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.regions.hit_and_run.unbounded import posterior_chains
from inregion.regions.sampling.statistics import summarise
from inregion.seeds import generator
from inregion.spaces.basis import to_coordinates
from inregion.storage.variables import variable, with_error

CREDIBILITY = 0.95  # of an ellipsoid at the same level
SHOWN, AVERAGED = 100, 1000  # distinct points
MAX_STEPS = 40_000  # of a walk that waits in its corner
REPEATS, FEWEST_REPEATS, STEPS_PER_REPEAT = 200, 20, 8000  # long waits on average make for fewer repeats
COUNTED, BINS, MARGIN = 250_000, 160, 0.05  # of the long run, whose neighbouring points are nearly the same
POSTERIOR_SWEEPS = 1500  # of each chain


@dataclass(frozen=True)
class Walk:
    points: Array  # (n, d): the start, and the distinct points after it
    wait: int  # steps before the first move
    steps: int

    def shown(self) -> Array:
        """(SHOWN, d). A walk with fewer points repeats its last."""
        return self.points[np.arange(SHOWN).clip(max=len(self.points) - 1)]


def compare_starts(problem: DenseProblem, points: int, seed: int, name: str) -> xr.Dataset:
    """Mean hops come from many walks from each start. The walk that is nearest to the mean is stored."""
    rng = generator(seed, name, problem.prior.name, "hops")
    level = drop_of_credibility(problem.dimension, CREDIBILITY)
    runs, searched = _repeats(problem, level, rng)
    walks = np.array([[walk.shown() for walk in run] for run in runs])  # (start, walk, point, d)
    moves = np.array([[min(len(walk.points), SHOWN) - 1 for walk in run] for run in runs])
    waits = np.array([[walk.wait for walk in run] for run in runs])

    axes = fisher_axes(problem)[1]
    jumps = np.diff(walks, axis=2) @ axes
    order = np.abs(jumps).sum(axis=(0, 1, 2)).argsort()
    chosen = np.array([order[:2], order[-2:]])
    hops = np.linalg.norm(jumps[..., chosen], axis=4).sum(axis=2) / moves.clip(min=1)[..., None]
    means, errors, typical = map(np.array, zip(*map(_mean_hops, hops, moves > 0), strict=True))
    planes = np.array([*axes.T[chosen], _corner_plane(problem)])
    tracks = np.einsum("snd,pad->spna", walks[[0, 1], typical], planes)

    chain = EllipsoidChain(problem, level, searched_start(problem, level, rng), rng)
    apart = -(-points // COUNTED)
    visited = projected_run(chain, points // apart, apart, planes)
    seen = np.concatenate([visited, *tracks.swapaxes(2, 3)], axis=2)
    margin = MARGIN * np.ptp(seen, axis=2)
    edges = np.linspace(seen.min(axis=2) - margin, seen.max(axis=2) + margin, BINS + 1, axis=2)
    counts, (x, y) = np.array(list(map(cell_counts, visited, edges))), centres(edges).swapaxes(0, 1)
    cells, by_walk, by_plane = ("x_cell", "y_cell"), ("start", "walk"), ("start", "plane")
    return xr.Dataset(
        {
            "counts": variable(
                "evenly spaced points of the long run in each cell", counts[:2], "plane", *cells
            ),
            "x": variable("r − r_ML along the plane's first axis", x[:2], "plane", "x_cell"),
            "y": variable("r − r_ML along the plane's second axis", y[:2], "plane", "y_cell"),
            "fisher_axis": variable("principal axis of F, the widest being 1", chosen + 1, "plane", "axis"),
            "track": variable("first distinct points of a walk", tracks[:, :2], *by_plane, "point", "axis"),
            "track_hop": variable("mean hop of that walk in the plane", hops[[0, 1], typical], *by_plane),
            **with_error("mean_hop", "mean hop of the walks that moved, or 0", means, errors, *by_plane),
            "corner_counts": variable(
                "the same counts in a plane that shows the boundary", counts[2], *cells
            ),
            "corner_x": variable(
                "change of ρ_(D−1, D−1) if two eigenvalues of ρ_ML vanish, and else of Re ρ_(1, D)",
                x[2],
                "x_cell",
            ),
            "corner_y": variable("change of ρ_(D, D) in the eigenbasis of ρ_ML", y[2], "y_cell"),
            "corner_track": variable("the same walks in that plane", tracks[:, 2], "start", "point", "axis"),
            "wait": variable("median of the steps before the first move", np.median(waits, axis=1), "start"),
            "waits": variable("steps before the first move, or until the walk was given up", waits, *by_walk),
            "moves": variable("moves that enter the mean hop", moves, *by_walk),
            "searched": variable("interior starts that are from the search, not a corner walk", searched),
            "log_lambda": variable("log of the likelihood ratio λ that bounds the region", -level),
            **with_error("credibility", "sampled credibility at that λ", *_credibility(problem, level, rng)),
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
            "outcomes": len(problem.data.counts),
            "copies": problem.data.copies,
            "rank": problem.estimate.rank,
            "kernel_seconds": chain.kernel_seconds,
        },
    )


def _repeats(
    problem: DenseProblem, level: float, rng: np.random.Generator
) -> tuple[tuple[list[Walk], list[Walk]], int]:
    """Walks from the corner and from the interior, and how many of the latter's starts were searched for."""
    corners: list[Walk] = []
    interiors: list[Walk] = []
    searched = steps = 0
    while len(corners) < REPEATS and (len(corners) < FEWEST_REPEATS or steps < REPEATS * STEPS_PER_REPEAT):
        corner = _walk(chain := EllipsoidChain(problem, level, problem.ml_state, rng), AVERAGED)
        # Each repeat finds its own interior point: with one for all, the errors would miss its scatter.
        if len(corner.points) == AVERAGED:
            interior = chain.states(corner.points.mean(axis=0))
        else:
            interior, searched = searched_start(problem, level, rng), searched + 1
        corners.append(Walk(corner.points[:SHOWN].copy(), corner.wait, corner.steps))
        interiors.append(_walk(EllipsoidChain(problem, level, interior, rng), SHOWN))
        steps += corner.steps
    return (corners, interiors), searched


def _walk(chain: EllipsoidChain, count: int) -> Walk:
    """Up to `count` points. Steps that stay are left out: as hops of zero they would drown the rest."""
    points, wait, steps = chain.offset[None].copy(), 0, 0
    while len(points) < count and steps < MAX_STEPS:
        stretch = count - len(points) + 1
        reached = chain.advance(stretch, 1)[0]
        moved = np.linalg.norm(np.diff(reached, axis=0, prepend=points[-1:]), axis=1) > 1e-12
        if len(points) == 1:
            wait += int(moved.argmax()) if moved.any() else stretch
        points, steps = np.concatenate([points, reached[moved]]), steps + stretch
    return Walk(points[:count], wait, steps)


def _mean_hops(hops: Array, moved: Array) -> tuple[Array, Array, int]:
    """Of walks (n, plane): the mean and its error over those that moved, and the walk nearest to it."""
    if not moved.any():
        return np.zeros(2), np.zeros(2), 0
    mean, count = hops[moved].mean(axis=0), moved.sum()
    error = hops[moved].std(axis=0, ddof=1) / np.sqrt(count) if count > 1 else mean
    return mean, error, int(np.where(moved, np.abs(hops / mean - 1).max(axis=1), np.inf).argmin())


def _corner_plane(problem: DenseProblem) -> Array:
    """Two entries of ρ in the eigenbasis of ρ_ML, as axes (2, d). Vanishing populations make the corner."""
    entries = np.zeros((2, problem.dimension, problem.dimension), complex)
    entries[1, -1, -1] = 1
    if problem.estimate.rank <= problem.dimension - 2:
        entries[0, -2, -2] = 1
    else:
        entries[0, 0, -1] = entries[0, -1, 0] = 0.5
    return to_coordinates(entries)


def _credibility(problem: DenseProblem, level: float, rng: np.random.Generator) -> tuple[float, float]:
    """The share of the posterior inside the region, and its error."""
    inside = posterior_chains(problem, rng).advance(POSTERIOR_SWEEPS, 1).drops <= level
    share = summarise(inside[..., None].astype(float), np.array([max(inside.var(), 1 / inside.size)]))
    return float(share.mean[0]), max(float(share.error[0]), 1 / inside.size)
