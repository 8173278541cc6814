"""Wootters' concurrence of two qubits, and the measures that follow from it."""

from typing import Any

import numpy as np
from scipy.special import entr

from inregion.arrays import Array
from inregion.quantities.base import OfTwoQubits
from inregion.quantities.mapped import Mapped
from inregion.spaces.basis import adjoint, square_factor

SPIN_FLIP = np.fliplr(np.diag([-1, 1, 1, -1]))  # Y ⊗ Y


class Concurrence(OfTwoQubits):
    name = "concurrence"
    meaning = "Wootters' concurrence, taking the four levels as two qubits"
    phrase = "a concurrence"
    steep = in_posterior = True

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


class Tangle(Mapped, OfTwoQubits):
    name = "tangle"
    meaning = "tangle C², the square of the concurrence"
    phrase = "a tangle"
    base_kind = Concurrence

    def of_base(self, values: Any) -> Any:
        return values**2


class Formation(Mapped, OfTwoQubits):
    name = "formation"
    meaning = "entanglement of formation in bits, from the concurrence by Wootters' formula"
    phrase = "an entanglement of formation (in bits)"
    base_kind = Concurrence

    def of_base(self, values: Any) -> Any:
        weaker = (1 - np.sqrt(1 - values**2)) / 2
        return (entr(weaker) + entr(1 - weaker)) / np.log(2)
