"""Gauss-Newton steps in the factor of a state, where positivity costs nothing."""

from functools import cached_property

import numpy as np

from inregion.arrays import Array
from inregion.estimation.objective import TINY, Objective
from inregion.spaces.basis import adjoint
from inregion.spaces.factor import at_places, free_places, from_places

MOST_SOLVED_AT_ONCE = 2**17  # coordinates × outcomes; beyond it conjugate gradients are quicker
CONJUGATE_STEPS = 100


class Newton:
    """At ρ = A A†, for A = U diag(`lengths`). A step U Z has a lower triangular Z with a real diagonal.

    Its P real coordinates leave out Z_11, which only sets the scale.
    """

    def __init__(self, objective: Objective, basis: Array, lengths: Array, rates: Array) -> None:
        self.objective, self.basis, self.lengths = objective, basis, lengths
        self.factor = basis[:, : len(lengths)] * lengths
        self.terms = objective.terms(rates).clip(min=TINY)
        self.gradient = objective.gradient(rates)
        self.free = free_places(*self.factor.shape)

    def step(self, coordinates: Array) -> Array:
        """(..., P) → (..., D, rank)."""
        return self.basis @ from_places(coordinates, self.free, self.factor.shape)

    def slopes(self, gradients: Array) -> Array:
        """Derivatives (..., P) by the coordinates, from those (..., D, D) by ρ."""
        return self._coordinates(2 * gradients @ self.factor)

    def bend(self, coordinates: Array) -> Array:
        """The Hessian of −log L times (..., P), less what is negative in it. At the maximum nothing is."""
        steps = self.step(coordinates)
        half = steps @ adjoint(self.factor)
        information = self.objective.term_sum(self._weighted_scores(half + adjoint(half)))
        return self._coordinates(2 * (information @ self.factor + self._pressure @ steps))

    def hessian(self) -> Array:
        return self.objective.written_out(self.bend, len(self.free))

    def ascent(self, damping: float) -> Array:
        """The step (D, rank) towards the maximum. `damping` bounds it where the counts say nothing."""
        slopes = self.slopes(self.gradient)
        if len(slopes) * self.objective.measurement.outcomes <= MOST_SOLVED_AT_ONCE:
            return self.step(np.linalg.solve(self.hessian() + damping * np.eye(len(slopes)), slopes))
        from scipy.sparse.linalg import LinearOperator, cg

        # The Fisher information is roughly N in every direction.
        pressures = (adjoint(self.basis) @ self._pressure @ self.basis).diagonal().real
        diagonal = 2 * (self.objective.copies * self.lengths**2 + pressures[:, None]) + damping
        scales = 1 / np.sqrt(diagonal.repeat(2)[self.free])
        scaled = LinearOperator(
            (len(slopes),) * 2, lambda x: scales * (self.bend(scales * x) + damping * scales * x), dtype=float
        )
        return self.step(scales * cg(scaled, scales * slopes, rtol=0.03, maxiter=CONJUGATE_STEPS)[0])

    def information(self, change: Array) -> float:
        """The curvature of −log L along a change (D, D) of the state."""
        return float(
            self._weighted_scores(change) @ self.objective.terms(self.objective.measurement.rates(change))
        )

    def _weighted_scores(self, changes: Array) -> Array:
        """The derivative of ½ Σ n_j (δr_j/r_j − δR_s/R_s)² by each term's change."""
        objective, seen = self.objective, len(self.objective.seen)
        relative = objective.terms(objective.measurement.rates(changes)) / self.terms
        weighted = objective.weights[:seen] * (relative[..., :seen] - relative[..., seen + self._settings])
        totals = np.add.reduceat(weighted[..., self._order], self._starts, axis=-1)
        return np.concatenate([weighted, -totals], axis=-1) / self.terms

    @cached_property
    def _settings(self) -> Array:
        """For each outcome that was seen, the number of its setting among those with counts."""
        return np.searchsorted(self.objective.counted, self.objective.data.setting[self.objective.seen])

    @cached_property
    def _order(self) -> Array:
        return np.argsort(self._settings, kind="stable")

    @cached_property
    def _starts(self) -> Array:
        return np.flatnonzero(np.diff(self._settings[self._order], prepend=-1))

    @cached_property
    def _pressure(self) -> Array:
        """The positive part of −∇: how hard the likelihood pushes against the boundary."""
        values, vectors = np.linalg.eigh(-self.gradient)
        return (vectors * values.clip(min=0)) @ adjoint(vectors)

    def _coordinates(self, matrices: Array) -> Array:
        return at_places(adjoint(self.basis) @ matrices, self.free)
