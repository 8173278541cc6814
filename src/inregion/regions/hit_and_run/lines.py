"""The lines along which the factor walk moves, and their order.

A step can spend only the slack t − Δ, which is about 1 however large the region. A diagonal entry of B is
pushed hard by the prior and back by the likelihood, so alone it moves little. Paired with B_11, whose change
makes up for its own, it runs along the region's surface and crosses its range in a step or two.
"""

from math import ceil

import numpy as np

from inregion.arrays import Array
from inregion.regions.hit_and_run.kernels.factor_walk import ALONE, IMAGINARY, REAL
from inregion.spaces.factor import prior_powers


def schedule(dimension: int) -> Array:
    """The moves (row, column, part, paired row) of one sweep.

    Each kind is spread evenly, so that the others renew the slack between its moves. How often each is
    repeated is near the measured optimum at D = 4, 8 and 16, for pure and for mixed states.
    """
    rows, parts = range(1, dimension), (REAL, IMAGINARY)
    kinds = [
        [(row, 0, part, ALONE) for row in rows for part in parts] * 2,  # most of the distance, if nearly pure
        [(row, column, part, ALONE) for row in rows for column in range(1, row) for part in parts],
        [(row, row, REAL, ALONE) for row in rows] * ((dimension + 4) // 6),
        [(row, row, REAL, 0) for row in rows] * ceil(dimension / 8),
        [(0, 0, REAL, ALONE)] * (dimension // 2),
    ]
    evenly = [((i + 0.5) / len(kind), move) for kind in kinds for i, move in enumerate(kind)]
    return np.array([move for _, move in sorted(evenly)], np.int64)


def directions(moves: Array, factors: Array) -> Array:
    """Unit vectors (moves, 2) in the plane of each move's entries, for typical `factors` (..., D, D).

    A pair moves at right angles to ∇log p. By the divergence theorem that is also the mean direction of ∇Δ.
    """
    dimension = factors.shape[-1]
    units = factors / np.linalg.norm(factors, axis=(-2, -1), keepdims=True)
    diagonal = np.diagonal(units, 0, -2, -1).real.reshape(-1, dimension).mean(axis=0)
    pushes = prior_powers(dimension) / diagonal - 2 * dimension**2 * diagonal
    rows, paired = moves[:, 0], moves[:, 3]
    angles = np.where(paired == ALONE, 0, np.arctan2(-pushes[rows], pushes[paired]))
    return np.column_stack([np.cos(angles), np.sin(angles)])
