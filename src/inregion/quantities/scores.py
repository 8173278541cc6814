"""The scores S_j = E_j/tr(ρ E_j) − G_s/tr(ρ G_s) at one state, through the two operations of a measurement."""

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData

ROUNDING = 1e-16  # of a rate, relative to the trace of its effect


class Scores:
    """The Fisher information is F = Σ μ_j S_j ⊗ S_j, with μ the mean counts."""

    def __init__(self, data: CountData, state: Array) -> None:
        """`state` must have full rank."""
        self.data, self.state = data, state
        self.rates = np.maximum(data.measurement.rates(state), ROUNDING * data.measurement.traces)
        totals = data.over_settings(self.rates)
        self.probabilities, self.exposures = self.rates / totals, data.shots / totals
        self.means = self.probabilities * data.shots

    def centred(self, weights: Array) -> Array:
        """(..., M), less their mean in each setting."""
        return weights - self.data.over_settings(weights * self.probabilities)

    def of(self, changes: Array) -> Array:
        """tr(X S_j), (..., D, D) → (..., M)."""
        return self.centred(self.data.measurement.rates(changes) / self.rates)

    def information(self, changes: Array) -> Array:
        """F X, (..., D, D) → (..., D, D). The terms in G_s vanish, because Σ μ_j tr(X S_j) does."""
        return self.data.measurement.weighted_sum(self.exposures * self.of(changes))


def softened(state: Array, noise: float) -> Array:
    """∝ ρ + ε I/D."""
    return (state + noise * np.eye(len(state)) / len(state)) / (1 + noise)


def generic_state(dimension: int) -> Array:
    """A fixed state of full rank and no symmetry: what counts determine there, they determine anywhere."""
    factor = np.random.default_rng(0).standard_normal((dimension, 4 * dimension)).view(complex)
    return factor @ factor.conj().T / np.vdot(factor, factor).real
