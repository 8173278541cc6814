"""The seam between what is asked of a state and the error bars, the posterior and the report."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np

from inregion.arrays import Array
from inregion.spaces.basis import adjoint, square_factor
from inregion.spaces.space import Space

if TYPE_CHECKING:
    import xarray as xr


class Curvature(Enum):
    """A tangent bounds a convex quantity from below, like a witness, and a concave one from above."""

    LINEAR, CONVEX, CONCAVE, UNKNOWN = range(4)


class Criterion(NamedTuple):
    """A verdict that follows when the lower end of a quantity's interval exceeds a threshold."""

    name: str
    meaning: str
    threshold: float


@dataclass(frozen=True, eq=False)
class Quantity(ABC):
    """A real function on a space."""

    space: Space

    name = ""
    meaning = ""
    phrase = ""  # how a sentence names it, such as "a purity"
    needs = ""  # what `applies_to` demands, if a refusal should say it
    note = ""  # what a reader of its numbers must know
    curvature = Curvature.CONVEX
    steep = False  # it goes like the root of a small eigenvalue, so its tangent needs a state of full rank
    in_posterior = False  # results also give its value at the ML state, and its posterior interval
    on_request = False  # it is worth any cost, because the user named it
    needs_target = False  # then its second field is the target's state

    @classmethod
    def applies_to(cls, space: Space) -> bool:
        return space.kind == Space.kind

    @classmethod
    def on(cls, space: Space, target: Array | None) -> "Quantity":
        fields: list[Any] = [space, target]
        return cls(*fields[: 1 + cls.needs_target])

    def asked_as(self, name: str) -> Self:
        """The same under the user's name, which may be any text, and so names no variable of a result."""
        asked = copy(self)
        vars(asked).update(name=name, on_request=True, in_posterior=self.in_posterior and name == self.name)
        return asked

    def across(self, cut: tuple[int, ...]) -> Self:
        """With these subsystems on one side, if it depends on a cut."""
        return self

    @property
    def criterion(self) -> Criterion | None:
        return None

    @property
    @abstractmethod
    def limits(self) -> tuple[float, float]:
        """The least and the largest value in the space."""

    @property
    def linear_floor(self) -> Array | None:
        """For a concave quantity, an operator (D, D) whose expectation never exceeds it."""
        return None

    @abstractmethod
    def of_factors(self, factors: Array) -> Array:
        """The values (...) at ρ = B B†, for factors B (..., D, rank) of unit norm."""

    def value(self, state: Array) -> float:
        return float(self.of_factors(square_factor(state)))

    @abstractmethod
    def tangent(self, state: Array) -> Array:
        """A (D, D) with tr(ρ A) below the quantity for every ρ (above, if concave), and close at `state`."""

    def details(self, state: Array) -> "dict[str, xr.Variable]":
        """What else a result should store about it at the ML state."""
        return {}

    def wary_tangents(self, states: Array, errors: Array) -> Array:
        """Tangents (n, D, D) for counts that did not make these states, which are off by about `errors`."""
        return np.array([self.tangent(state) for state in states])


class OfTwoQubits(Quantity):
    needs = "a state of two qubits"

    @classmethod
    def applies_to(cls, space: Space) -> bool:
        return super().applies_to(space) and space.qubits == 2


def at_each_state(function: Callable[[Array], float], factors: Array) -> Array:
    """`of_factors` for a quantity that takes one state at a time."""
    states = (factors @ adjoint(factors)).reshape(-1, *[factors.shape[-2]] * 2)
    return np.reshape([function(state) for state in states], factors.shape[:-2])
