"""Two readings that bracket a quantity that is not linear.

A tangent chosen on some counts and read on others errs to the side that its curvature says. Chosen and read
on the same counts, it follows their noise, and errs to the other side.
"""

from functools import cached_property

import numpy as np

from inregion.arrays import Array
from inregion.error_bars.linear import LinearEstimator
from inregion.error_bars.reading import PLAUSIBLE, UNKNOWN, Bracket, Reading, exactly
from inregion.estimation.maximise import rough_maximum
from inregion.estimation.scores import generic_state
from inregion.quantities.base import Curvature, Quantity
from inregion.quantities.mapped import Mapped
from inregion.spaces.basis import adjoint, softened

PARTS = 4
# What following the noise can add to the reading of a tangent.
_GAINS = {
    Curvature.CONVEX: (0, np.inf),
    Curvature.CONCAVE: (-np.inf, 0),
    Curvature.UNKNOWN: (-np.inf, np.inf),
}


class CrossFit:
    def __init__(self, estimator: LinearEstimator, rng: np.random.Generator) -> None:
        self.estimator, self.data, self.rng = estimator, estimator.data, rng

    def bracket(self, quantity: Quantity) -> Bracket:
        if isinstance(quantity, Mapped):
            return self.bracket(quantity.base).mapped(quantity.of_base)
        limits = quantity.limits
        if quantity.curvature is Curvature.LINEAR:
            if limits[1] - limits[0] <= 1e-14 * abs(limits[1]):  # a multiple of the identity
                return exactly(limits[1])
            reading = self.estimator.read(quantity.tangent(self.estimator.state)[None]).mean()
            return Bracket(reading, reading, limits)
        if not self._determines(quantity):
            return UNKNOWN
        crossed, (below, own, above) = self._crossed(quantity), self._own(quantity)
        if quantity.curvature is Curvature.CONVEX:
            return Bracket(crossed, above, limits)
        if quantity.curvature is Curvature.UNKNOWN:
            return _spanning(crossed, own, below.value, above.value, limits)
        if (floor := quantity.linear_floor) is not None:
            # F ≥ tr(ρσ), for one, says more where the counts cannot resolve the small eigenvalues.
            overlap = self.estimator.read(floor[None]).mean()
            below = max(below, overlap, key=lambda reading: float(reading.ends(PLAUSIBLE)[0]))
        # Both readings of a concave quantity can be far off, so neither serves as its estimate.
        return Bracket(below, crossed, limits, share_of_high=0.5)

    def _crossed(self, quantity: Quantity) -> Reading:
        """The tangent at the state of all parts but one, read on that one; the mean over the parts."""
        scale = self.estimator.error_scale
        # Leaving out one part in n moves the state by 1/√n of the error that it then has.
        errors = scale * np.sqrt(PARTS) * (self._states - self.estimator.state)
        tangents = quantity.wary_tangents(
            np.array([self._touching(quantity, each) for each in self._states]), errors
        )
        crossed = self.estimator.read(tangents, PARTS * self._parts).mean()
        # Each part also chooses the others' tangents. Where noise alone does, that doubles the variance.
        steady = self.estimator.read(tangents.mean(axis=0)[None]).mean().variance
        wavering = (crossed.variance - steady) / (crossed.variance + np.finfo(float).tiny)
        # The parts may agree by chance, so it is doubled too where the value is not clear of the limit.
        limit = quantity.limits[0 if quantity.curvature is Curvature.CONVEX else 1]
        nearness = PLAUSIBLE**2 * crossed.variance / ((crossed.value - limit) ** 2 + 1e-100)
        crossed = crossed.widened(1 + np.clip(PARTS * wavering + nearness, 0, 1))
        if scale == 1:
            return crossed
        # All parts share a misfit, so crossing undoes only what the tangents gain from following shot noise.
        gain = np.clip(
            self.estimator.read(tangents).mean().value - crossed.value, *_GAINS[quantity.curvature]
        )
        return crossed.at(crossed.value - (scale**2 - 1) * gain)

    def _own(self, quantity: Quantity) -> tuple[Reading, Reading, Reading]:
        """The tangent at the ML state, on all counts, between two copies that allow for what it misses."""
        state = self.estimator.state
        tangent = quantity.tangent(self._touching(quantity, state))
        own = self.estimator.read(tangent[None]).mean()
        rivals = [state, *self._purer_states] if quantity.steep else [state]
        missed = [quantity.value(each) - np.vdot(tangent, each).real for each in rivals]
        values = np.array([own.value, np.vdot(tangent, state).real])
        return own.at(values.min() + np.min(missed)), own, own.at(values.max() + np.max(missed))

    def _touching(self, quantity: Quantity, state: Array) -> Array:
        """Where the tangent for a state is taken."""
        return softened(state, self.estimator.resolution) if quantity.steep else state

    def _determines(self, quantity: Quantity) -> bool:
        if self.estimator.complete:
            return True
        tangent = quantity.tangent(self._touching(quantity, generic_state(self.data.dimension)))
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

    @cached_property
    def _purer_states(self) -> list[Array]:
        """The ML state, with all but its leading 1, 2, 4, … eigenvalues as small as the counts allow."""
        values, vectors = np.linalg.eigh(self.estimator.state)
        rank, states = int((values > 1e-14).sum()), []
        for leading in sorted({2**power for power in range((rank - 1).bit_length())} | {rank - 1} - {0}):
            tail = vectors[:, :-leading]
            least = self.estimator.read((tail @ adjoint(tail))[None]).mean().ends(PLAUSIBLE)[0]
            thinned = values.clip(min=0)
            thinned[:-leading] *= np.clip(np.nan_to_num(least) / thinned[:-leading].sum(), 0, 1)
            states.append((vectors * thinned / thinned.sum()) @ adjoint(vectors))
        return states

    def _maximum(self, counts: Array) -> Array:
        if not counts.any():
            return np.eye(self.data.dimension) / self.data.dimension
        # A fit that began at the state of all counts would keep a trace of the part that it must not see.
        return rough_maximum(self.data.changed(counts=counts))


def _spanning(
    crossed: Reading, own: Reading, least: Array, most: Array, limits: tuple[float, float]
) -> Bracket:
    """With no curvature known, either reading may err to either side. The estimate lies between them."""
    noisier, midway = crossed if crossed.variance > own.variance else own, (crossed.value + own.value) / 2
    low, high = np.min([crossed.value, own.value, least]), np.max([crossed.value, own.value, most])
    share = (midway - low) / (high - low) if high > low else 0.0
    return Bracket(noisier.at(low), noisier.at(high), limits, float(share))
