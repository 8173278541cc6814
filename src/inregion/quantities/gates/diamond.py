"""The diamond distance, without a semidefinite program.

For an input σ = R†R that is entangled with a reference, the outputs of the process and of the gate differ by
M = d (R ⊗ 1)(J − J_U)(R† ⊗ 1). The distance is the largest ‖M‖₁/2. That is concave in σ, so a climb finds it.
"""

import numpy as np

from inregion.arrays import Array
from inregion.quantities.gates.base import TRACE_PRESERVING, GateQuantity
from inregion.spaces.basis import adjoint


class DiamondDistance(GateQuantity):
    name = "diamond_distance"
    meaning = "half the diamond norm of the difference from the gate, which is its worst error on any input"
    phrase = "a diamond distance"
    needs = TRACE_PRESERVING

    def tangent(self, state: Array) -> Array:
        """The test that best tells the process from the gate."""
        difference = state - self.target
        root = self._worst_input(difference / (np.linalg.norm(difference) or 1))
        test = self.space.sandwich(adjoint(root), _sign(self.space.sandwich(root, difference)))
        return len(root) / 2 * (test - np.vdot(test, self.target).real * np.eye(len(state)))

    def _worst_input(self, difference: Array) -> Array:
        """R (d, d), of unit norm."""
        from scipy.optimize import minimize

        space, levels = self.space, self.space.system.dimension

        def loss(parts: Array) -> tuple[float, Array]:
            root, square = parts.view(complex).reshape(levels, levels), parts @ parts
            signs = _sign(space.sandwich(root, difference))
            pull = space.output_traced(signs @ space.on_input(root, difference))
            norm = np.vdot(root, pull).real / square
            return -norm, 2 / square * (norm * root - pull).view(float).ravel()

        start = np.eye(levels, dtype=complex).view(float).ravel()
        parts = minimize(loss, start, jac=True, method="L-BFGS-B", options={"ftol": 1e-12, "gtol": 1e-9}).x
        return parts.view(complex).reshape(levels, levels) / np.linalg.norm(parts)


def _sign(matrix: Array) -> Array:
    values, vectors = np.linalg.eigh(matrix)
    return (vectors * np.sign(values)) @ adjoint(vectors)
