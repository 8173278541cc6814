"""Figure 11: what the paper's sampler draws in Case A, against the projected densities of its appendix."""

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.estimation.estimate import Estimate
from inregion.paper.studies.frame import centres, fisher_axes, projected_counts
from inregion.paper.theory.ellipsoid import drop_of_credibility, projected_density
from inregion.priors.base import UNIFORM, Gaussian
from inregion.regions.hit_and_run.ellipsoid_chain import EllipsoidChain
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.seeds import generator
from inregion.storage.variables import variable

CREDIBILITY = 0.9  # at N = 50, larger regions of a qubit reach the boundary
BINS, SUBCELLS, MARGIN = 44, 8, 1.1


def projected_densities(
    data: CountData, estimate: Estimate, prior_scale: float | None, points: int, seed: int, name: str
) -> xr.Dataset:
    """Densities on the plane of the region's two widest axes, under both priors."""
    level = drop_of_credibility(data.dimension, CREDIBILITY)
    problems = [DenseProblem(data, estimate, prior) for prior in (UNIFORM, Gaussian(prior_scale))]
    information, axes = fisher_axes(problems[0])
    edges = np.outer(np.sqrt(2 * level / information[:2]), np.linspace(-MARGIN, MARGIN, BINS + 1))
    cell_area = np.prod(edges[:, 1] - edges[:, 0])
    chains = [
        EllipsoidChain(
            problem, level, problem.ml_state, generator(seed, name, problem.prior.name, "densities")
        )
        for problem in problems
    ]
    sampled = [projected_counts(chain, points, axes.T[None, :2], [edges])[0] / points for chain in chains]
    expected = [cell_probabilities(problem, level) for problem in problems]
    grid = ("prior", "x", "y")
    return xr.Dataset(
        {
            "sampled": variable("density of the sampled points", np.array(sampled) / cell_area, *grid),
            "theory": variable(
                "density on the ellipsoid, averaged over each cell", np.array(expected) / cell_area, *grid
            ),
            "log_lambda": variable("log of the likelihood ratio λ that bounds the region", -level),
            "credibility": variable("large-N credibility of the region", CREDIBILITY),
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
            "prior_scale": prior_scale or data.copies,
            "kernel_seconds": sum(chain.kernel_seconds for chain in chains),
        },
    )


def cell_probabilities(problem: DenseProblem, level: float) -> Array:
    """(BINS, BINS), over ±MARGIN semi-axes."""
    squares = centres(np.linspace(-MARGIN, MARGIN, BINS * SUBCELLS + 1)) ** 2
    density = projected_density(
        np.add.outer(squares, squares), len(problem.fisher), level, problem.prior_strength
    )
    return density.reshape(BINS, SUBCELLS, BINS, SUBCELLS).sum(axis=(1, 3)) / density.sum()
