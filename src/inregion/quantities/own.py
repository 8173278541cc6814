"""A quantity that the user wrote, as a function of one density matrix."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.quantities.base import Curvature, Quantity, at_each_state
from inregion.spaces.basis import softened
from inregion.spaces.random import random_states
from inregion.spaces.space import Space

MAX_DIMENSION = 64  # the function is called about 10 D² times
FULL_RANK = 1e-12  # white noise on every argument, so that logarithms and roots of eigenvalues exist
STEP = 1e-3  # of a finite difference, as a share of the least eigenvalue


@dataclass(frozen=True, eq=False)
class OwnFunction(Quantity):
    function: Callable[[Array], Any]
    name: str = ""
    phrase: str = ""

    meaning = "a function given by the user; its interval has no guarantee"
    note = "The interval of your own function has no guarantee; check it on simulated counts."
    needs = f"a dimension of at most {MAX_DIMENSION}"
    curvature = Curvature.UNKNOWN
    steep = on_request = True

    @classmethod
    def applies_to(cls, space: Space) -> bool:
        return space.dimension <= MAX_DIMENSION

    @property
    def limits(self) -> tuple[float, float]:
        return -np.inf, np.inf

    def check(self) -> None:
        """Try it on mixed and on pure states, so that most faults show before any long work."""
        rng, dimension = np.random.default_rng(0), self.space.dimension
        for state in np.concatenate([random_states(rng, 4, dimension, rank) for rank in (dimension, 1)]):
            if not np.isclose(self.value(state), self.value(state), rtol=1e-12, atol=1e-15):
                raise InputError(
                    f"{self._title} gave two values for one state; it must depend on the state alone"
                )

    def of_factors(self, factors: Array) -> Array:
        return at_each_state(self.value, factors)

    def value(self, state: Array) -> float:
        return self._at(self.space.allowed(softened(state, FULL_RANK)))

    def tangent(self, state: Array) -> Array:
        """By central differences, at a state of full rank."""
        step, slopes = STEP * np.linalg.eigvalsh(state)[0], []
        for start in range(0, self.space.parameters, len(state)):  # in blocks, which bounds the memory
            changes = step * self.space.changes(slice(start, start + len(state)))
            slopes += [self._at(state + each) - self._at(state - each) for each in changes]
        gradient = self.space.change(np.array(slopes) / (2 * step))
        return gradient + (self._at(state) - np.vdot(gradient, state).real) * np.eye(len(state))

    def _at(self, state: Array) -> float:
        try:
            returned = self.function(state.astype(complex))
            value = np.asarray(returned)
        except (Exception, SystemExit) as error:
            raise InputError(
                f"{self._title} failed for a {len(state)} × {len(state)} density matrix "
                f"({type(error).__name__}: {error}); correct it"
            ) from error
        is_number = value.size == 1 and value.dtype.kind in "iufc" and np.isfinite(value).all()
        # A trace of Hermitian matrices is complex in type, and real but for rounding.
        if is_number and abs(value.item().imag) <= 1e-7 * (1 + abs(value.item())):
            return float(value.item().real)
        shown = f"an array of shape {value.shape}" if value.size != 1 else f"{returned!s:.60}"
        raise InputError(
            f"{self._title} returned {shown}; it must return one finite real number for every state"
        )

    @property
    def _title(self) -> str:
        return f"the function of the quantity {self.name!r:.40}"
