"""Quantities that are another one on a different scale, and so share its interval."""

from abc import abstractmethod
from functools import cached_property
from typing import Any, ClassVar

from inregion.arrays import Array
from inregion.quantities.base import Quantity


class Mapped(Quantity):
    base_kind: ClassVar[type[Quantity]]

    @cached_property
    def base(self) -> Quantity:
        return self.base_kind(self.space)

    @abstractmethod
    def of_base(self, values: Any) -> Any:
        """Of a number or an array. It rises, or falls, throughout the limits of the base."""

    @property
    def limits(self) -> tuple[float, float]:
        least, most = sorted(float(self.of_base(each)) for each in self.base.limits)
        return least, most

    def of_factors(self, factors: Array) -> Array:
        return self.of_base(self.base.of_factors(factors).clip(*self.base.limits))

    def tangent(self, state: Array) -> Array:
        """That of the base, which has the same direction, and does not vanish where the map is flat."""
        return self.base.tangent(state)
