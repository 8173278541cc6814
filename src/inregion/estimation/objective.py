"""log L = Σ n_j log(r_j / R_s) and its derivatives, from the two operations of a measurement.

r_j = tr(ρ E_j) are the rates, and R_s their sum over a setting. The scale of ρ does not matter.
"""

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.states.basis import adjoint

TINY = 1e-100  # in place of a rate of zero


class Objective:
    def __init__(self, data: CountData) -> None:
        self.data, self.measurement = data, data.measurement
        self.seen = np.flatnonzero(data.counts)
        self.counts, self.totals = data.counts[self.seen], data.setting_sums(data.counts)
        self.copies = data.copies

    def rates(self, factor: Array) -> Array:
        """Of ρ = A A†."""
        return self.measurement.rates(factor @ adjoint(factor))

    def gain(self, rates: Array, change: Array) -> float:
        """The rise of log L when the rates change, accurate even where it is tiny."""
        outcomes = change[self.seen] / rates[self.seen]
        settings = self.data.setting_sums(change) / self._setting_rates(rates) * (self.totals > 0)
        if outcomes.min() <= -1 or settings.min() <= -1:
            return -np.inf
        return float(self.counts @ np.log1p(outcomes) - self.totals @ np.log1p(settings))

    def value(self, rates: Array) -> float:
        outcomes = self.counts @ np.log(rates[self.seen].clip(min=TINY))
        return float(outcomes - self.totals @ np.log(self._setting_rates(rates)))

    def gradient(self, rates: Array) -> Array:
        """∂ log L/∂ρ, (D, D), for which tr(ρ ∇) = 0."""
        weights = -self.exposures(rates)
        weights[self.seen] += self.counts / rates[self.seen].clip(min=TINY)
        return self.measurement.weighted_sum(weights)

    def exposures(self, rates: Array) -> Array:
        """N_s/R_s for each outcome: what turns a rate into a mean count."""
        return (self.totals / self._setting_rates(rates))[self.data.setting]

    def scores(self, rates: Array, changes: Array) -> Array:
        """The relative change (..., M) of each probability for a small change (..., M) of the rates."""
        sums = self._setting_rates(rates)[self.data.setting]
        return changes / rates.clip(min=TINY) - self.data.over_settings(changes) / sums

    def optimality_gap(self, rates: Array) -> float:
        """A bound on max log L − log L(ρ), from concavity: the largest eigenvalue of G^-½ ∇ G^-½.

        G is the mean of G_s/tr(ρ G_s) over copies. With several settings whose G_s differ, log L need not be
        concave, and a small gap shows a local maximum only.
        """
        values, vectors = np.linalg.eigh(self.measurement.weighted_sum(self.exposures(rates)) / self.copies)
        whitening = vectors / np.sqrt(values.clip(min=1e-12 * values[-1]))
        return max(float(np.linalg.eigvalsh(adjoint(whitening) @ self.gradient(rates) @ whitening)[-1]), 0.0)

    def _setting_rates(self, rates: Array) -> Array:
        return self.data.setting_sums(rates).clip(min=TINY)
