"""The paper's estimates of the work for one independent hit-and-run sample, up to constant factors."""

import numpy as np

from inregion.arrays import Array


def radius_ratios(dimension: int, fisher: Array) -> dict[str, float]:
    """R_out/R_in of an ellipsoid, of a region in a sharp corner, and of one on a flat edge."""
    values = np.linalg.eigvalsh(fisher)
    aspect = float(np.sqrt(values[-1] / values[0]))
    return {"case_a": aspect, "type_1": float(dimension), "type_2": 2 * aspect}


def mixing_steps(dimension: int, radius_ratio: float) -> float:
    return dimension**4 * radius_ratio**2


def operations(dimension: int, radius_ratio: float) -> float:
    """Each step has a Cholesky test of D³ operations."""
    return dimension**3 * mixing_steps(dimension, radius_ratio)
