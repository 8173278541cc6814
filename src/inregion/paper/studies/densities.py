"""Figure 11: what the paper's sampler draws in a qubit's region, against the projected densities."""

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.estimation.estimate import Estimate
from inregion.paper.studies.frame import cell_counts, centres, fisher_axes, projected_run
from inregion.paper.theory.clearance import clear_drop
from inregion.paper.theory.ellipsoid import drop_of_credibility, projected_density
from inregion.paper.theory.qubit import RADIUS_SQUARED, cut_density
from inregion.priors.base import UNIFORM, Gaussian
from inregion.regions.hit_and_run.ellipsoid_chain import EllipsoidChain
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.seeds import generator
from inregion.storage.variables import variable

CREDIBILITY = 0.9  # at N = 50, larger regions of a qubit reach the boundary
BINS, SUBCELLS, MARGIN = 44, 8, 1.1
BATCHES, LARGEST_BATCH = 20, 10**6  # stretches of the chain, whose scatter gives the errors
ZOOMS = 3


def projected_densities(
    data: CountData, estimate: Estimate, prior_scale: float | None, points: int, seed: int, name: str
) -> xr.Dataset:
    """Densities on the plane of the region's two widest axes, under both priors."""
    level = drop_of_credibility(data.dimension, CREDIBILITY)
    problems = [DenseProblem(data, estimate, prior) for prior in (UNIFORM, Gaussian(prior_scale))]
    is_cut = clear_drop(problems[0]) <= level
    information, axes = fisher_axes(problems[0])
    edges = np.outer(np.sqrt(2 * level / information[:2]), np.linspace(-MARGIN, MARGIN, BINS + 1))
    if is_cut:
        edges = _around_cut_region(problems[0], level, edges)
    width, height = edges[:, 1] - edges[:, 0]
    chains = [
        EllipsoidChain(
            problem, level, problem.ml_state, generator(seed, name, problem.prior.name, "densities")
        )
        for problem in problems
    ]
    sizes = np.diff(np.linspace(0, points, max(BATCHES, points // LARGEST_BATCH) + 1).astype(int))
    counts = [[cell_counts(projected_run(each, n, 1, axes.T[:2]), edges) for n in sizes] for each in chains]
    marginals = np.sum(counts, axis=3) / (sizes[:, None] * width)
    expected = [
        cut_probabilities(problem, level, edges) if is_cut else cell_probabilities(problem, level)
        for problem in problems
    ]
    grid, area = ("prior", "x", "y"), width * height
    return xr.Dataset(
        {
            "sampled": variable(
                "density of the sampled points", np.sum(counts, axis=1) / points / area, *grid
            ),
            "marginal_se": variable(
                "standard error of the sampled density, integrated over y",
                marginals.std(axis=1, ddof=1) / np.sqrt(len(sizes)),
                *grid[:2],
            ),
            "theory": variable(
                "density on the region, averaged over each cell", np.array(expected) / area, *grid
            ),
            "cut": variable("1 if the boundary cuts the ellipsoid, which the theory allows for", int(is_cut)),
            "log_lambda": variable("log of the likelihood ratio λ that bounds the region", -level),
            "credibility": variable("large-N credibility of the whole ellipsoid", CREDIBILITY),
            "points": variable("points sampled under each prior", points),
        },
        coords={
            "prior": variable("prior", np.array([each.prior.name for each in problems], object), "prior"),
            "x": variable("r − r_ML along the widest axis", centres(edges[0]), "x"),
            "y": variable("r − r_ML along the second widest axis", centres(edges[1]), "y"),
        },
        attrs={
            "experiment": name,
            "dimension": data.dimension,
            "outcomes": len(data.counts),
            "copies": data.copies,
            "rank": estimate.rank,
            "prior_scale": prior_scale or data.copies,
            "kernel_seconds": sum(chain.kernel_seconds for chain in chains),
        },
    )


def cell_probabilities(problem: DenseProblem, level: float) -> Array:
    """(BINS, BINS) of the whole ellipsoid, over ±MARGIN semi-axes."""
    squares = _subcells(-MARGIN, MARGIN) ** 2
    radii = np.add.outer(squares, squares)
    return _by_cell(projected_density(radii, len(problem.fisher), level, problem.prior_strength))


def cut_probabilities(problem: DenseProblem, level: float, edges: Array) -> Array:
    """(BINS, BINS) of the part of the ellipsoid that lies in the Bloch ball."""
    return _by_cell(cut_density(problem, level, *_subcells(edges[:, 0], edges[:, -1])))


def _around_cut_region(problem: DenseProblem, level: float, edges: Array) -> Array:
    """Closer `edges`: with few copies, or a steep likelihood, the region is a small part of the ellipsoid."""
    reach = edges[:, -1].clip(max=2 * MARGIN * np.sqrt(RADIUS_SQUARED))
    low, high = -reach, reach
    for _ in range(ZOOMS):
        grid = _subcells(low, high)
        rows, columns = cut_density(problem, level, *grid).nonzero()
        inside = np.array([[0, *grid[0, rows]], [0, *grid[1, columns]]])  # ρ_ML is always among them
        margin = (MARGIN - 1) / 2 * np.ptp(inside, axis=1) + (high - low) / (BINS * SUBCELLS)
        low, high = inside.min(axis=1) - margin, inside.max(axis=1) + margin
    return np.linspace(low, high, BINS + 1, axis=-1)


def _subcells(low: Array | float, high: Array | float) -> Array:
    return centres(np.linspace(low, high, BINS * SUBCELLS + 1, axis=-1))


def _by_cell(density: Array) -> Array:
    return density.reshape(BINS, SUBCELLS, BINS, SUBCELLS).sum(axis=(1, 3)) / density.sum()
