"""The diamond distance, without a semidefinite program.

For an input σ that is entangled with a reference, the outputs differ by M = d (√σ ⊗ 1)(J − J_U)(√σ ⊗ 1).
The distance is the largest ‖M‖₁/2. That is concave in σ, and σ ∝ tr_out |M| climbs to its maximum.
"""

import numpy as np

from inregion.arrays import Array
from inregion.quantities.gates.base import GateQuantity
from inregion.spaces.basis import adjoint, trace

MOST_STEPS, TOLERANCE = 2000, 1e-9  # it stops when a step gains less than this share


class DiamondDistance(GateQuantity):
    name = "diamond_distance"
    meaning = "half the diamond norm of the difference from the gate, which is its worst error on any input"
    phrase = "a diamond distance"
    needs_all_outcomes = True

    def tangent(self, state: Array) -> Array:
        """The test that best tells the process from the gate."""
        levels = self.space.system.dimension
        difference, root, norm = levels * (state - self.target), np.eye(levels) / np.sqrt(levels), 0.0
        for _ in range(MOST_STEPS):
            values, vectors = np.linalg.eigh(self.space.sandwich(root, difference))
            signs = self.space.sandwich(root, (vectors * np.sign(values)) @ adjoint(vectors))
            before, norm = norm, np.abs(values).sum()
            if norm - before <= TOLERANCE * norm:
                break
            root = _root(self.space.output_traced((vectors * np.abs(values)) @ adjoint(vectors)))
        return levels / 2 * (signs - np.vdot(signs, self.target).real * np.eye(len(state)))


def _root(matrix: Array) -> Array:
    """Of the matrix at unit trace."""
    values, vectors = np.linalg.eigh(matrix / trace(matrix))
    return (vectors * np.sqrt(values.clip(min=0))) @ adjoint(vectors)
