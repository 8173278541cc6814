"""What the quantities of a process share."""

from dataclasses import dataclass

import numpy as np

from inregion.arrays import Array
from inregion.quantities.base import Quantity, at_each_state
from inregion.spaces.process import ChannelSpace, ProcessSpace
from inregion.spaces.space import Space

TRACE_PRESERVING = "a trace-preserving process"


@dataclass(frozen=True, eq=False)
class ProcessQuantity(Quantity):
    """Its tangent touches it, and so gives its value too."""

    space: ProcessSpace

    on_request = True
    needs = "the counts of a process"

    @classmethod
    def applies_to(cls, space: Space) -> bool:
        return isinstance(space, ChannelSpace if cls.needs == TRACE_PRESERVING else ProcessSpace)

    @property
    def limits(self) -> tuple[float, float]:
        return 0.0, 1.0

    def of_factors(self, factors: Array) -> Array:
        return at_each_state(self.value, factors)

    def value(self, state: Array) -> float:
        return float(np.vdot(self.tangent(state), state).real)


@dataclass(frozen=True, eq=False)
class GateQuantity(ProcessQuantity):
    """One that compares the process with a gate."""

    target: Array  # (D, D), the gate's Choi state

    needs_target = True
