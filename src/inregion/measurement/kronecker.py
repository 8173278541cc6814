"""A Kronecker product of small matrices, applied without being formed."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from inregion.arrays import Array


class Kronecker:
    """K = ⊗ matrices. Each step is one matrix product that also rotates the axes, so nothing is copied."""

    def __init__(self, matrices: Sequence[Array], together: int = 2) -> None:
        """Multiplying out `together` neighbours costs arithmetic, but saves passes over the memory."""
        starts = range(0, len(matrices), together)
        self.blocks = [reduce(np.kron, matrices[start : start + together]) for start in starts]

    def forward(self, columns: Array) -> Array:
        """xᵀ K, (rows of K, n) → (n, columns of K)."""
        count = columns.shape[-1]
        for block in self.blocks:
            columns = columns.reshape(len(block), -1).T @ block
        return columns.reshape(count, -1)

    def backward(self, rows: Array) -> Array:
        """K yᵀ, (n, columns of K) → (rows of K, n)."""
        count = len(rows)
        for block in reversed(self.blocks):
            rows = block @ rows.reshape(-1, block.shape[1]).T
        return rows.reshape(-1, count)
