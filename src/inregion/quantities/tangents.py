"""Quantities that are convex or concave in the state. A tangent bounds them from one side, like a witness."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from inregion.arrays import Array
from inregion.error_bars.scores import softened
from inregion.quantities import properties
from inregion.spaces.basis import adjoint


class Curved(ABC):
    convex = True

    @abstractmethod
    def limits(self, dimension: int) -> tuple[float, float]: ...

    @abstractmethod
    def value(self, state: Array) -> float: ...

    @abstractmethod
    def tangent(self, state: Array) -> Array:
        """A (D, D) with tr(ρ A) below the quantity for every ρ (above, if concave), and close at `state`."""

    def wary_tangents(self, states: Array, errors: Array) -> Array:
        """Tangents (n, D, D) for counts that did not make these states, which are off by about `errors`."""
        return np.array([self.tangent(state) for state in states])


@dataclass(frozen=True, eq=False)
class Steep(Curved):
    """Goes like the root of a small eigenvalue, and so has no finite tangent at a state of lower rank."""

    softening: float  # white noise that is added to a state before its tangent is taken


class Purity(Curved):
    def limits(self, dimension: int) -> tuple[float, float]:
        return 1 / dimension, 1.0

    def value(self, state: Array) -> float:
        return float(np.vdot(state, state).real)

    def tangent(self, state: Array) -> Array:
        return 2 * state - self.value(state) * np.eye(len(state))


class Negativity(Curved):
    def limits(self, dimension: int) -> tuple[float, float]:
        return 0.0, 0.5

    def value(self, state: Array) -> float:
        return float(-np.linalg.eigvalsh(_first_transposed(state)).clip(max=0).sum())

    def tangent(self, state: Array, noise: float = 1e-12) -> Array:
        values, vectors = np.linalg.eigh(_first_transposed(state))
        negative = vectors[:, : max(1, (values < -noise).sum())]
        return -_first_transposed(negative @ adjoint(negative))

    def wary_tangents(self, states: Array, errors: Array) -> Array:
        """An eigenvector whose eigenvalue is only noise would lower the bound, and add to its variance."""
        noise = np.abs(np.linalg.eigvalsh(_first_transposed(errors))).max(axis=1).mean()
        return np.array([self.tangent(state, noise) for state in states])


class Concurrence(Steep):
    def limits(self, dimension: int) -> tuple[float, float]:
        return 0.0, 1.0

    def value(self, state: Array) -> float:
        return float(properties.concurrence(_factor(state)))

    def tangent(self, state: Array) -> Array:
        """With ρ = Σ x x† and xᵢᵀ (Y ⊗ Y) xⱼ = λᵢ δᵢⱼ, Wootters' λᵢ has the gradient x̃ᵢ x̃ᵢ†/λᵢ."""
        factor = _factor(softened(state, self.softening))
        overlaps = factor.T @ properties.SPIN_FLIP @ factor
        # Takagi's factorisation, from a real symmetric matrix whose eigenvalues are ±λ.
        roots, parts = np.linalg.eigh(
            np.block([[overlaps.real, -overlaps.imag], [-overlaps.imag, -overlaps.real]])
        )
        flipped = properties.SPIN_FLIP @ (factor @ (parts[:4, 4:] + 1j * parts[4:, 4:])).conj()
        return (flipped * [-1, -1, -1, 1] / roots[4:]) @ adjoint(flipped)


@dataclass(frozen=True, eq=False)
class MixedFidelity(Steep):
    target: Array
    convex = False

    def limits(self, dimension: int) -> tuple[float, float]:
        return max(float(np.linalg.eigvalsh(self.target)[0]), 0.0), 1.0

    def value(self, state: Array) -> float:
        return float(properties.fidelity(_factor(state), self.target))

    def tangent(self, state: Array) -> Array:
        """√F T (T† ρ T)^-½ T†, where T T† is the target."""
        root = properties.support_factor(self.target)
        left, roots, _ = np.linalg.svd(adjoint(root) @ _factor(softened(state, self.softening)), False)
        turned = root @ left
        return roots.sum() * (turned / roots) @ adjoint(turned)


def _first_transposed(matrices: Array) -> Array:
    half = matrices.shape[-1] // 2
    return matrices.reshape(-1, 2, half, 2, half).swapaxes(1, 3).reshape(matrices.shape)


def _factor(state: Array) -> Array:
    values, vectors = np.linalg.eigh(state)
    return vectors * np.sqrt(values.clip(min=0))
