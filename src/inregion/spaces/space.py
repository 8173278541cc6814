"""The seam between what is estimated and everything that estimates it."""

from dataclasses import dataclass
from itertools import product
from math import prod

import numpy as np

from inregion.arrays import Array
from inregion.spaces.basis import to_traceless


@dataclass(frozen=True)
class Space:
    """The density matrices of some subsystems. The first is the leftmost factor."""

    dims: tuple[int, ...]

    @classmethod
    def of_dimension(cls, dimension: int) -> "Space":
        """What is assumed when nothing says more: qubits if D is a power of two, or else one system."""
        is_qubits = dimension > 1 and dimension.bit_count() == 1
        return cls((2,) * (dimension.bit_length() - 1) if is_qubits else (dimension,))

    @property
    def dimension(self) -> int:
        return prod(self.dims)

    @property
    def qubits(self) -> int:
        """Zero for a system that is not made of qubits."""
        return len(self.dims) if set(self.dims) == {2} else 0

    @property
    def description(self) -> str:
        """Such as "2 qubits" or "1 system of 4 levels"."""
        parts, levels = len(self.dims), self.dims[0]
        if len(set(self.dims)) > 1:
            return f"{' × '.join(map(str, self.dims))} levels"
        if levels > 3:
            return f"{parts} system{'s' * (parts > 1)} of {levels} levels"
        return f"{parts} {'qubit' if levels == 2 else 'qutrit'}{'s' * (parts > 1)}"

    @property
    def parameters(self) -> int:
        """The number d of free real parameters."""
        return self.dimension**2 - 1

    def changes(self, which: slice = slice(None)) -> Array:
        """An orthonormal basis (d, D, D) of the changes that stay in the space, or a part of it."""
        numbers = np.arange(self.parameters)
        return to_traceless((numbers[which, None] == numbers).astype(float))

    def level_names(self) -> list[str]:
        """One digit for each subsystem, such as 00, 01, 10 and 11."""
        separator = "," if max(self.dims) > 10 else ""
        return [separator.join(map(str, levels)) for levels in product(*map(range, self.dims))]
