"""The fidelity to the nearest of the kets that differ from the target by local turns.

It is a maximum of linear functions, and so convex: its tangent is the projector on that ket.
"""

from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.data.model import projectors
from inregion.errors import InputError
from inregion.quantities.base import Quantity, at_each_state
from inregion.quantities.turning import Turned, best_phases, best_unitaries
from inregion.spaces.basis import support_factor
from inregion.spaces.space import Space
from inregion.storage.variables import complex_parts, variable

_LEVELS = ("subsystem", "subsystem_level", "subsystem_level_2")


@dataclass(frozen=True, eq=False)
class TurnedFidelity(Quantity):
    target: Array  # (D, D), pure

    needs_target = True

    def __post_init__(self) -> None:
        if support_factor(self.target).shape[1] > 1:
            raise InputError(f"{self.name} needs a pure target, but this one is mixed; give a ket")

    @cached_property
    def ket(self) -> Array:
        return support_factor(self.target)[:, 0]

    @abstractmethod
    def turned(self, state: Array) -> Turned:
        """The target, turned as close to the state as is allowed."""

    def of_factors(self, factors: Array) -> Array:
        return at_each_state(lambda state: self.turned(state).fidelity, factors)

    def tangent(self, state: Array) -> Array:
        return projectors(self.turned(state).ket)

    def _unitaries(self, state: Array) -> Array:
        """(subsystems, d, d), with NaN for the levels that a smaller subsystem lacks."""
        most, found = max(self.space.dims), self.turned(state).unitaries
        return np.array(
            [np.pad(each, (0, most - len(each)), constant_values=complex(np.nan, np.nan)) for each in found]
        )


class FidelityUpToPhases(TurnedFidelity):
    name = "fidelity_up_to_phases"
    meaning = "largest fidelity to the target after a phase (a Z rotation) on each subsystem"
    phrase = "a fidelity up to local phases"

    @property
    def limits(self) -> tuple[float, float]:
        return float(np.abs(self.ket).min() ** 2), 1.0

    def turned(self, state: Array) -> Turned:
        return best_phases(state, self.ket, self.space.dims)

    def details(self, state: Array) -> dict[str, xr.Variable]:
        diagonals = self._unitaries(state).diagonal(axis1=1, axis2=2)
        phases = np.angle(diagonals * diagonals[:, :1].conj())
        meaning = "phases in radians on the target's levels that bring it closest to the ML state"
        return {"best_phases": variable(meaning, phases, *_LEVELS[:2])}


class FidelityUpToLocal(TurnedFidelity):
    name = "fidelity_up_to_local"
    meaning = "largest fidelity to the target after a unitary on each subsystem"
    phrase = "a fidelity up to local unitaries"
    needs = "a state of two or more subsystems"

    @classmethod
    def applies_to(cls, space: Space) -> bool:
        return super().applies_to(space) and len(space.dims) > 1

    @property
    def limits(self) -> tuple[float, float]:
        return 1 / self.space.dimension, 1.0

    def turned(self, state: Array) -> Turned:
        return best_unitaries(state, self.ket, self.space.dims)

    def details(self, state: Array) -> dict[str, xr.Variable]:
        meaning = "unitaries on the target's subsystems that bring it closest to the ML state"
        return complex_parts("best_unitaries", meaning, self._unitaries(state), *_LEVELS)
