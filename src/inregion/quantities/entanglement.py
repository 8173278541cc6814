"""Measures of entanglement."""

import numpy as np

from inregion.arrays import Array
from inregion.quantities.base import Quantity
from inregion.spaces.basis import adjoint, square_factor
from inregion.spaces.space import Space

SPIN_FLIP = np.fliplr(np.diag([-1, 1, 1, -1]))  # Y ⊗ Y


class Negativity(Quantity):
    name = "negativity"
    meaning = "negativity (‖ρ^Γ‖₁ − 1)/2 of the first qubit against the rest"
    phrase = "a negativity"

    @classmethod
    def applies_to(cls, space: Space) -> bool:
        return super().applies_to(space) and space.qubits > 1

    @property
    def limits(self) -> tuple[float, float]:
        return 0.0, 0.5

    def of_factors(self, factors: Array) -> Array:
        return -np.linalg.eigvalsh(_first_transposed(factors @ adjoint(factors))).clip(max=0).sum(axis=-1)

    def tangent(self, state: Array, noise: float = 1e-12) -> Array:
        values, vectors = np.linalg.eigh(_first_transposed(state))
        negative = vectors[:, : max(1, (values < -noise).sum())]
        return -_first_transposed(negative @ adjoint(negative))

    def wary_tangents(self, states: Array, errors: Array) -> Array:
        """An eigenvector whose eigenvalue is only noise would lower the bound, and add to its variance."""
        noise = np.abs(np.linalg.eigvalsh(_first_transposed(errors))).max(axis=1).mean()
        return np.array([self.tangent(state, noise) for state in states])


class Concurrence(Quantity):
    name = "concurrence"
    meaning = "Wootters' concurrence, taking the four levels as two qubits"
    phrase = "a concurrence"
    steep = in_posterior = True

    @classmethod
    def applies_to(cls, space: Space) -> bool:
        return super().applies_to(space) and space.qubits == 2

    @property
    def limits(self) -> tuple[float, float]:
        return 0.0, 1.0

    def of_factors(self, factors: Array) -> Array:
        roots = np.linalg.svd(factors.swapaxes(-1, -2) @ SPIN_FLIP @ factors, compute_uv=False)
        return (roots[..., 0] - roots[..., 1:].sum(axis=-1)).clip(min=0)

    def tangent(self, state: Array) -> Array:
        """With ρ = Σ x x† and xᵢᵀ (Y ⊗ Y) xⱼ = λᵢ δᵢⱼ, Wootters' λᵢ has the gradient x̃ᵢ x̃ᵢ†/λᵢ."""
        factor = square_factor(state)
        overlaps = factor.T @ SPIN_FLIP @ factor
        # Takagi's factorisation, from a real symmetric matrix whose eigenvalues are ±λ.
        roots, parts = np.linalg.eigh(
            np.block([[overlaps.real, -overlaps.imag], [-overlaps.imag, -overlaps.real]])
        )
        flipped = SPIN_FLIP @ (factor @ (parts[:4, 4:] + 1j * parts[4:, 4:])).conj()
        return (flipped * [-1, -1, -1, 1] / roots[4:]) @ adjoint(flipped)


def _first_transposed(matrices: Array) -> Array:
    half = matrices.shape[-1] // 2
    return matrices.reshape(-1, 2, half, 2, half).swapaxes(1, 3).reshape(matrices.shape)
