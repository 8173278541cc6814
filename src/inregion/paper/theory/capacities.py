"""u and the capacities from the moments of a region, to second order in δ = r − r_ML."""

import numpy as np

from inregion.arrays import Array
from inregion.paper.theory.ellipsoid import Moments
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.spaces.basis import to_traceless, trace


def trace_from_hilbert_schmidt(dimension: int, capacity_hs: Array) -> Array:
    """The paper's relation, exact for large D if the eigenvalues of ρ − ρ_ML follow the semicircle law."""
    return 8 * np.sqrt(dimension * capacity_hs) / (3 * np.pi)


def region_averages(problem: DenseProblem, drops: Array, moments: Moments) -> dict[str, Array]:
    covariance = np.linalg.inv(problem.fisher)
    axis = covariance @ problem.gradient

    def mean_form(matrix: Array) -> Array:
        return moments.spread * (matrix * covariance).sum() + moments.stretch * (axis @ matrix @ axis)

    rank, eigenvalues = problem.estimate.rank, problem.estimate.eigenvalues
    support = to_traceless(np.eye(len(axis)))[:, :rank, :rank]
    weighted = (support / np.sqrt(np.add.outer(eigenvalues[:rank], eigenvalues[:rank]))).reshape(
        len(axis), -1
    )
    capacity_hs = mean_form(np.eye(len(axis)))
    return {
        "u": drops + moments.shift * (problem.gradient @ axis) - mean_form(problem.fisher) / 2,
        "capacity_hs": capacity_hs,
        "capacity_trace": trace_from_hilbert_schmidt(problem.dimension, capacity_hs.clip(min=0)),
        "capacity_bures": mean_form((weighted @ weighted.conj().T).real) / 2
        - moments.shift * (trace(support) @ axis),
    }
