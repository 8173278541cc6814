"""Processes on d levels, as their Choi states J of trace 1 on input ⊗ output.

An input ρ and an effect E have the probability d tr(J ρᵀ ⊗ E). So the counts of a process are those of a
state, and only the space differs.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import product
from typing import Self

import numpy as np

from inregion.arrays import Array
from inregion.spaces.basis import adjoint, hermitian_part, to_traceless
from inregion.spaces.space import PullBack, Space


@dataclass(frozen=True)
class ProcessSpace(Space):
    """Processes that may lose some inputs more often than others. Every state J is one."""

    numbered_from_right: bool = False  # the source's first qubit is the last factor, as in Qiskit

    kind = "lossy process"

    @classmethod
    def on(cls, dims: Sequence[int], numbered_from_right: bool = False) -> Self:
        return cls((*dims, *dims), numbered_from_right)

    @cached_property
    def system(self) -> Space:
        return Space(self.dims[: len(self.dims) // 2])

    @property
    def description(self) -> str:
        return f"a {self.kind} on {self.system.description}"

    @cached_property
    def operators(self) -> Array:
        """An orthonormal Hermitian basis (d², d, d) of the system: for qubits, the Pauli strings over √d."""
        return reduce(_all_products, map(_operators, self.system.dims))

    def operator_names(self) -> list[str]:
        separator = "" if self.qubits else "⊗"
        return [separator.join(names) for names in product(*map(_operator_names, self.system.dims))]

    def ket(self, unitaries: Array) -> Array:
        """(1 ⊗ U) Σ |ii⟩/√d, (..., d, d) → (..., d²). Its projector is the Choi state of U."""
        return unitaries.swapaxes(-1, -2).reshape(*unitaries.shape[:-2], -1) / np.sqrt(self.system.dimension)

    def transfer_matrix(self, choi: Array) -> Array:
        """R_ab = tr(O_a Λ(O_b)) for the `operators` O, (..., D, D) → (..., d², d²). Rows are outputs."""
        rows = self.operators.reshape(self.dimension, -1)
        return self.system.dimension * (rows.conj() @ self._shuffled(choi).swapaxes(-1, -2) @ rows.T).real

    def choi_of(self, transfer_matrix: Array) -> Array:
        """The inverse of `transfer_matrix`."""
        rows = self.operators.reshape(self.dimension, -1)
        return self._shuffled(adjoint(rows) @ transfer_matrix.swapaxes(-1, -2) @ rows / self.system.dimension)

    def chi(self, choi: Array) -> Array:
        """χ of trace 1, with Λ(ρ) = Σ χ_mn P_m ρ P_n for P = √d O."""
        kets = self.ket(np.sqrt(self.system.dimension) * self.operators)
        return kets.conj() @ choi @ kets.T

    def on_input(self, operator: Array, matrices: Array) -> Array:
        """(A ⊗ 1) X, for A (..., d, d) and X (..., D, columns)."""
        return (operator @ self._by_input(matrices)).reshape(matrices.shape)

    def sandwich(self, operator: Array, matrices: Array) -> Array:
        """(A ⊗ 1) X (A† ⊗ 1), for a Hermitian X."""
        return self.on_input(operator, adjoint(self.on_input(operator, matrices)))

    def output_traced(self, matrices: Array) -> Array:
        """tr_out X, (..., D, D) → (..., d, d)."""
        return np.einsum("...iaja->...ij", self._split(matrices))

    def _by_input(self, matrices: Array) -> Array:
        return matrices.reshape(*matrices.shape[:-2], self.system.dimension, -1)

    def _split(self, matrices: Array) -> Array:
        return matrices.reshape(*matrices.shape[:-2], *[self.system.dimension] * 4)

    def _shuffled(self, matrices: Array) -> Array:
        """Between X[(i a), (j b)] and X[(i j), (a b)]."""
        return self._split(matrices).swapaxes(-2, -3).reshape(matrices.shape)


@dataclass(frozen=True)
class ChannelSpace(ProcessSpace):
    """Processes that preserve the trace: tr_out J = 1/d. That fixes the first row of the transfer matrix."""

    kind = "process"

    @property
    def fixed(self) -> int:
        return self.dimension

    def coordinates(self, operators: Array) -> Array:
        return self.transfer_matrix(operators)[..., 1:, :].reshape(*operators.shape[:-2], -1) / self._norm

    def change(self, coordinates: Array) -> Array:
        rows = np.zeros((*coordinates.shape[:-1], self.dimension, self.dimension))
        rows[..., 1:, :] = coordinates.reshape(*coordinates.shape[:-1], -1, self.dimension)
        return self.choi_of(self._norm * rows)

    def allowed(self, matrices: Array) -> Array:
        """(T^-½ ⊗ 1) X (T^-½ ⊗ 1), with T = d tr_out X."""
        whitening, _, _ = _inverse_root(self.system.dimension * self.output_traced(matrices))
        return self.sandwich(whitening, matrices)

    def allowed_factor(self, factor: Array) -> tuple[Array, PullBack]:
        """(T^-½ ⊗ 1) A. In the eigenbasis of T, the derivative of T^-½ acts element by element."""
        levels, wide = self.system.dimension, self._by_input(factor)
        whitening, roots, vectors = _inverse_root(levels * wide @ adjoint(wide))

        def pull_back(slopes: Array) -> Array:
            by_whitening = adjoint(vectors) @ hermitian_part(wide @ adjoint(self._by_input(slopes))) @ vectors
            by_sum = -by_whitening / (np.outer(roots, roots) * np.add.outer(roots, roots))
            return self.on_input(whitening, slopes) + self.on_input(
                2 * levels * vectors @ by_sum @ adjoint(vectors), factor
            )

        return self.on_input(whitening, factor), pull_back

    def constraints(self) -> Array:
        return np.kron(self.operators[1:], np.eye(self.system.dimension))

    def multipliers(self, gradient: Array, state: Array) -> Array:
        levels = self.system.dimension
        return np.kron(levels * hermitian_part(self.output_traced(gradient @ state)), np.eye(levels))

    @property
    def _norm(self) -> int:
        """Of the transfer matrix of a change of unit norm."""
        return self.system.dimension


def space_of(dims: Sequence[int], kind: str = Space.kind, numbered_from_right: bool = False) -> Space:
    """The space that a stored file names."""
    if kind == Space.kind:
        return Space(tuple(dims))
    return {each.kind: each for each in (ProcessSpace, ChannelSpace)}[kind](tuple(dims), numbered_from_right)


def _inverse_root(matrices: Array) -> tuple[Array, Array, Array]:
    """T^-½, with the roots of the eigenvalues of T and its eigenvectors."""
    values, vectors = np.linalg.eigh(matrices)
    roots = np.sqrt(values.clip(min=1e-14 * values[..., -1:]))
    return (vectors / roots[..., None, :]) @ adjoint(vectors), roots, vectors


def _operators(levels: int) -> Array:
    """The identity, then Gell-Mann's matrices."""
    return np.concatenate([np.eye(levels)[None] / np.sqrt(levels), to_traceless(np.eye(levels**2 - 1))])


def _operator_names(levels: int) -> list[str]:
    if levels == 2:
        return list("IXYZ")
    pairs = [f"{column}{row}" for row, column in zip(*np.tril_indices(levels, -1), strict=True)]
    return ["I", *(axis + pair for axis in "XY" for pair in pairs), *(f"Z{k}" for k in range(1, levels))]


def _all_products(left: Array, right: Array) -> Array:
    return np.array([np.kron(first, second) for first in left for second in right])
