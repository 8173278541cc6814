"""The entanglement across a cut between any subsystems."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import prod
from typing import Self

import numpy as np

from inregion.arrays import Array
from inregion.quantities.base import Criterion, Quantity
from inregion.spaces.basis import adjoint
from inregion.spaces.space import Space


@dataclass(frozen=True, eq=False)
class Negativity(Quantity):
    cut: tuple[int, ...] = (0,)  # the subsystems on one side

    name = "negativity"
    phrase = "a negativity"
    needs = "a state of two or more subsystems"

    @classmethod
    def applies_to(cls, space: Space) -> bool:
        return super().applies_to(space) and len(space.dims) > 1

    def across(self, cut: tuple[int, ...]) -> Self:
        return replace(self, cut=cut).asked_as(self.name)

    @cached_property
    def meaning(self) -> str:  # type: ignore[override]
        part, numbers = "qubit" if self.space.qubits else "subsystem", ", ".join(map(str, self.cut))
        named = f"{part}{'s' * (len(self.cut) > 1)} {numbers} (numbered from 0)"
        side = f"the first {part}" if self.cut == (0,) else named
        return f"negativity (‖ρ^Γ‖₁ − 1)/2 of {side} against the rest"

    @property
    def criterion(self) -> Criterion:
        return Criterion("entangled", "the negativity shows entanglement across the cut", 0.0)

    @property
    def limits(self) -> tuple[float, float]:
        side = prod(self.space.dims[each] for each in self.cut)
        return 0.0, (min(side, self.space.dimension // side) - 1) / 2

    def of_factors(self, factors: Array) -> Array:
        return -np.linalg.eigvalsh(self._transposed(factors @ adjoint(factors))).clip(max=0).sum(axis=-1)

    def tangent(self, state: Array, noise: float = 1e-12) -> Array:
        values, vectors = np.linalg.eigh(self._transposed(state))
        negative = vectors[:, : max(1, (values < -noise).sum())]
        return -self._transposed(negative @ adjoint(negative))

    def wary_tangents(self, states: Array, errors: Array) -> Array:
        """An eigenvector whose eigenvalue is only noise would lower the bound, and add to its variance."""
        noise = np.abs(np.linalg.eigvalsh(self._transposed(errors))).max(axis=1).mean()
        return np.array([self.tangent(state, noise) for state in states])

    def _transposed(self, matrices: Array) -> Array:
        dims = self.space.dims
        split = matrices.reshape(-1, *dims, *dims)
        for each in self.cut:
            split = split.swapaxes(1 + each, 1 + len(dims) + each)
        return split.reshape(matrices.shape)
