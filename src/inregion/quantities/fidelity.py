"""The fidelity to a target, which is linear in the state if the target is pure, and else concave."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from math import prod

import numpy as np

from inregion.arrays import Array
from inregion.quantities.base import Criterion, Curvature, Quantity
from inregion.spaces.basis import adjoint, square_factor, support_factor
from inregion.spaces.space import Space


@dataclass(frozen=True, eq=False)
class Fidelity(Quantity):
    target: Array  # (D, D)

    name = "fidelity"
    meaning = "fidelity (tr √(√σ ρ √σ))² to the target σ, which is ⟨ψ|ρ|ψ⟩ for a pure target"
    phrase = "a fidelity"
    curvature = Curvature.CONCAVE
    steep = in_posterior = on_request = needs_target = True

    @classmethod
    def on(cls, space: Space, target: Array | None) -> Quantity:
        assert target is not None
        return fidelity_to(space, target)

    @cached_property
    def root(self) -> Array:
        """T (D, rank), where T T† is the target."""
        return support_factor(self.target)

    @property
    def limits(self) -> tuple[float, float]:
        return max(float(np.linalg.eigvalsh(self.target)[0]), 0.0), 1.0

    @property
    def linear_floor(self) -> Array:
        return self.target

    def of_factors(self, factors: Array) -> Array:
        return np.linalg.svd(adjoint(self.root) @ factors, compute_uv=False).sum(axis=-1) ** 2

    def tangent(self, state: Array) -> Array:
        """√F T (T† ρ T)^-½ T†."""
        left, roots, _ = np.linalg.svd(adjoint(self.root) @ square_factor(state), False)
        turned = self.root @ left
        return roots.sum() * (turned / roots) @ adjoint(turned)


class PureFidelity(Fidelity):
    curvature = Curvature.LINEAR
    steep = False

    @property
    def criterion(self) -> Criterion | None:
        if len(self.space.dims) < 3:
            return None
        meaning = "the fidelity shows genuine multipartite entanglement"
        return Criterion("genuinely_entangled", meaning, _biseparable_bound(self.root, self.space.dims))

    def tangent(self, state: Array) -> Array:
        return self.target


def fidelity_to(space: Space, target: Array) -> Fidelity:
    return (PureFidelity if support_factor(target).shape[1] == 1 else Fidelity)(space, target)


def _biseparable_bound(ket: Array, dims: tuple[int, ...]) -> float:
    """The largest fidelity of a biseparable state: the largest squared Schmidt coefficient over all cuts."""
    parts, largest = range(len(dims)), 0.0
    for side in (side for size in range(1, len(dims) // 2 + 1) for side in combinations(parts, size)):
        split = np.moveaxis(ket.reshape(dims), side, range(len(side)))
        largest = max(largest, float(np.linalg.norm(split.reshape(prod(split.shape[: len(side)]), -1), 2)))
    return largest**2
