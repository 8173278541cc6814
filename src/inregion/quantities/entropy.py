"""Entropies of the whole state."""

from typing import Any

import numpy as np
from scipy.special import entr

from inregion.arrays import Array
from inregion.quantities.base import Curvature, Quantity
from inregion.quantities.mapped import Mapped
from inregion.quantities.purity import Purity
from inregion.spaces.basis import adjoint

POOLING = (1, 2)  # eigenvalues within these multiples of the noise are pooled, and the results averaged


class LinearEntropy(Mapped):
    name = "linear_entropy"
    meaning = "linear entropy D (1 − tr ρ²)/(D − 1), which is 1 for the maximally mixed state"
    phrase = "a linear entropy"
    curvature = Curvature.CONCAVE
    base_kind = Purity

    def of_base(self, values: Any) -> Any:
        return (1 - values) / (1 - 1 / self.space.dimension)


class Entropy(Quantity):
    name = "entropy"
    meaning = "von Neumann entropy −tr ρ log₂ ρ, in bits"
    phrase = "a von Neumann entropy (in bits)"
    curvature = Curvature.CONCAVE
    steep = True

    @property
    def limits(self) -> tuple[float, float]:
        return 0.0, float(np.log2(self.space.dimension))

    def of_factors(self, factors: Array) -> Array:
        return entr(np.linalg.svd(factors, compute_uv=False) ** 2).sum(axis=-1) / np.log(2)

    def tangent(self, state: Array) -> Array:
        """−log₂ σ. Its expectation exceeds the entropy by the relative entropy of ρ to σ."""
        return _surprise(*np.linalg.eigh(state))

    def wary_tangents(self, states: Array, errors: Array) -> Array:
        """Noise spreads equal eigenvalues apart, and the logarithm of a small one makes that costly."""
        noise, tangents = np.abs(np.linalg.eigvalsh(errors)).max(axis=1).mean(), []
        for values, vectors in zip(*np.linalg.eigh(states), strict=True):
            pooled = np.mean([_pooled(values, factor * noise) for factor in POOLING], axis=0)
            tangents.append(_surprise(pooled, vectors))
        return np.array(tangents)


def _surprise(values: Array, vectors: Array) -> Array:
    return (vectors * -np.log2(values)) @ adjoint(vectors)


def _pooled(values: Array, spread: float) -> Array:
    """Ascending eigenvalues, with each run that noise could have spread replaced by its mean.

    Noise that would spread all D of them by `spread` spreads n of them by √(n/D) of that.
    """
    pooled, start = values.copy(), 0
    while len(rest := values[start:]):
        allowed = spread * np.sqrt(np.arange(1, len(rest) + 1) / len(values))
        size = np.flatnonzero(rest - rest[0] <= allowed)[-1] + 1
        pooled[start : start + size] = rest[:size].mean()
        start += size
    return pooled
