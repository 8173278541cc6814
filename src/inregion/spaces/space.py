"""The seam between what is estimated and everything that estimates it."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from math import prod

import numpy as np

from inregion.arrays import Array
from inregion.spaces.basis import to_coordinates, to_traceless

PullBack = Callable[[Array], Array]


@dataclass(frozen=True)
class Space:
    """The density matrices of some subsystems. The first is the leftmost factor.

    A subclass may hold more than the trace fixed, as `process.py` does for channels.
    """

    dims: tuple[int, ...]

    kind = "state"

    @classmethod
    def of_dimension(cls, dimension: int) -> "Space":
        """What is assumed when nothing says more: qubits if D is a power of two, or else one system."""
        is_qubits = dimension > 1 and dimension.bit_count() == 1
        return cls((2,) * (dimension.bit_length() - 1) if is_qubits else (dimension,))

    @property
    def dimension(self) -> int:
        return prod(self.dims)

    @property
    def system(self) -> "Space":
        """The states that the laboratory measures."""
        return self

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
    def fixed(self) -> int:
        """How many of the D² real parameters of a Hermitian matrix are known beforehand."""
        return 1

    @property
    def parameters(self) -> int:
        """The number d of free real parameters."""
        return self.dimension**2 - self.fixed

    @property
    def fixed_strings(self) -> slice:
        """For qubits, the places among the Pauli strings of those whose expectations are known."""
        return slice(None, None, self.dimension**2 // self.fixed)

    def coordinates(self, operators: Array) -> Array:
        """tr(A X) for each X of `changes`, (..., D, D) → (..., d)."""
        return to_coordinates(operators)

    def change(self, coordinates: Array) -> Array:
        """The combination of `changes`, (..., d) → (..., D, D)."""
        return to_traceless(coordinates)

    def changes(self, which: slice = slice(None)) -> Array:
        """An orthonormal basis (d, D, D) of the changes that stay in the space, or a part of it."""
        numbers = np.arange(self.parameters)
        return self.change((numbers[which, None] == numbers).astype(float))

    def constraints(self) -> Array:
        """Traceless operators (fixed − 1, D, D) whose expectations are zero in the whole space."""
        return np.zeros((0, self.dimension, self.dimension))

    def multipliers(self, gradient: Array, state: Array) -> Array:
        """The part (D, D) of the gradient of log L at its maximum that those constraints hold back."""
        return np.zeros_like(gradient)

    def allowed(self, matrices: Array) -> Array:
        """Positive matrices (..., D, D), moved into the space up to their scale."""
        return matrices

    def allowed_factor(self, factor: Array) -> tuple[Array, PullBack]:
        """The same move for a factor A of A A†, and how slopes by the moved factor become slopes by A."""
        return factor, lambda slopes: slopes

    @property
    def reversal(self) -> Array:
        """The order (D,) of the levels with the subsystems, all of one size, in reverse."""
        return np.arange(self.dimension).reshape(self.dims).T.ravel()

    def level_names(self) -> list[str]:
        """One digit for each subsystem, such as 00, 01, 10 and 11."""
        separator = "," if max(self.dims) > 10 else ""
        return [separator.join(map(str, levels)) for levels in product(*map(range, self.dims))]
