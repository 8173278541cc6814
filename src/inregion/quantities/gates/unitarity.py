"""How much of a channel's error is coherent."""

import numpy as np

from inregion.arrays import Array
from inregion.quantities.gates.base import TRACE_PRESERVING, ProcessQuantity


class Unitarity(ProcessQuantity):
    name = "unitarity"
    meaning = "unitarity: the sum of squares of the transfer matrix's unital block, over d² − 1"
    phrase = "a unitarity"
    needs = TRACE_PRESERVING

    def tangent(self, state: Array) -> Array:
        block, size = self.space.transfer_matrix(state), self.space.dimension
        block[0] = block[:, 0] = 0
        return (2 * size * self.space.choi_of(block) - (block**2).sum() * np.eye(size)) / (size - 1)
