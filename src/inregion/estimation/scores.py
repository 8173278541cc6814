"""How the mean counts change with the state, through the two operations of a measurement."""

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.estimation.objective import Objective

ROUNDING = 1e-16  # of a rate, relative to the trace of its effect


class Scores:
    """With J the Jacobian of the mean counts and μ their variances: S = J/μ, and the information F = Jᵀ S."""

    def __init__(self, data: CountData, state: Array, variances: Array | None = None) -> None:
        """J is taken at `state`, which must have full rank. `variances` (M,) default to its mean counts."""
        self.data, self.state = data, state
        self.rates = np.maximum(data.measurement.rates(state), ROUNDING * data.measurement.traces)
        totals = data.over_settings(self.rates)
        self.probabilities, self.exposures = self.rates / totals, data.shots / totals
        self.means = self.probabilities * data.shots
        self.variances = self.means if variances is None else variances
        self._slopes = self.exposures / np.where(data.shots > 0, self.variances, 1)

    def rate_changes(self, changes: Array) -> Array:
        """(..., D, D) → (..., M), less what only changes the total of a setting."""
        rates = self.data.measurement.rates(changes)
        return rates - self.probabilities * self.data.over_settings(rates)

    def of(self, changes: Array) -> Array:
        """S X, (..., D, D) → (..., M)."""
        return self._slopes * self.rate_changes(changes)

    def on_rates(self, weights: Array) -> Array:
        """The derivative (..., M) of Σ w_j (mean count)_j by each rate."""
        return self.exposures * (weights - self.data.over_settings(weights * self.probabilities))

    def gradient(self, weights: Array) -> Array:
        """Jᵀ w, the same derivative by the state, (..., M) → (..., D, D)."""
        return self.data.measurement.weighted_sum(self.on_rates(weights))

    def information(self, changes: Array) -> Array:
        """F X, (..., D, D) → (..., D, D)."""
        return self.gradient(self.of(changes))

    def written_out(self) -> Array:
        """F as a matrix (d, d)."""
        space = self.data.space
        return Objective(self.data).written_out(
            lambda steps: space.coordinates(self.information(space.change(steps))), space.parameters
        )


def generic_state(dimension: int) -> Array:
    """A fixed state of full rank and no symmetry: what counts determine there, they determine anywhere."""
    factor = np.random.default_rng(0).standard_normal((dimension, 4 * dimension)).view(complex)
    return factor @ factor.conj().T / np.vdot(factor, factor).real
