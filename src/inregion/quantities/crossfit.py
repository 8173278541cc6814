"""Two readings that bracket a convex or concave quantity.

A tangent chosen on some counts and read on others errs to the side that its curvature says. Chosen and read on
the same counts, it follows their noise, and errs to the other side.
"""

from functools import cached_property

import numpy as np

from inregion.arrays import Array
from inregion.estimation.maximise import rough_maximum
from inregion.quantities.linear import LinearEstimator
from inregion.quantities.reading import UNKNOWN, Bracket
from inregion.quantities.scores import generic_state
from inregion.quantities.tangents import Curved

PARTS = 4


class CrossFit:
    def __init__(self, estimator: LinearEstimator, rng: np.random.Generator) -> None:
        self.estimator, self.data, self.rng = estimator, estimator.data, rng

    def bracket(self, quantity: Curved) -> Bracket:
        if not self._determines(quantity):
            return UNKNOWN
        state, limits = self.estimator.state, quantity.limits(self.data.dimension)
        # Leaving out one part in n moves the state by 1/√n of the error that it then has.
        errors = np.sqrt(PARTS) * (self._states - state)
        crossed = self.estimator.read(quantity.wary_tangents(self._states, errors), PARTS * self._parts).mean()
        tangent, outwards = quantity.tangent(state), np.max if quantity.convex else np.min
        own = self.estimator.read(tangent[None]).mean()
        missed = [quantity.value(each) - np.vdot(tangent, each).real for each in quantity.rivals(state, errors)]
        own = own.at(outwards([own.value, np.vdot(tangent, state).real]) + outwards(missed))
        if quantity.convex:
            return Bracket(crossed, own, limits)
        # Both readings of a mixed target's fidelity can be far off, so neither serves as its estimate.
        return Bracket(own, crossed, limits, share_of_high=0.5)

    def _determines(self, quantity: Curved) -> bool:
        if self.estimator.complete:
            return True
        tangent = quantity.tangent(generic_state(self.data.dimension))
        return bool(np.isfinite(self.estimator.weights(tangent[None])).all())

    @cached_property
    def _parts(self) -> Array:
        """(PARTS, M): each copy goes to a random part. A fractional count is split as the next whole one."""
        seen = np.flatnonzero(self.data.counts)
        counts, parts = self.data.counts[seen], np.zeros((PARTS, len(self.data.counts)))
        whole = np.ceil(counts)
        parts[:, seen] = self.rng.multinomial(whole.astype(np.int64), [1 / PARTS] * PARTS).T * (
            counts / whole
        )
        return parts

    @cached_property
    def _states(self) -> Array:
        """(PARTS, D, D): for each part, the ML state of the others."""
        return np.array([self._maximum(np.delete(self._parts, part, 0).sum(axis=0)) for part in range(PARTS)])

    def _maximum(self, counts: Array) -> Array:
        if not counts.any():
            return np.eye(self.data.dimension) / self.data.dimension
        return rough_maximum(self.data.changed(counts=counts), self.estimator.state)
