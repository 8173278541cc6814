"""log L = Σ n_j log r_j − Σ N_s log R_s and its derivatives, from the two operations of a measurement.

r_j = tr(ρ E_j) are the rates, and R_s their sum over a setting. The scale of ρ does not matter.
"""

from collections.abc import Callable

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.spaces.basis import adjoint, to_coordinates, to_traceless

TINY = 1e-100  # in place of a rate of zero


class Objective:
    """One weighted sum of logarithms. Its T terms are the outcomes that were seen, then their settings."""

    def __init__(self, data: CountData) -> None:
        self.data, self.measurement, self.copies = data, data.measurement, data.copies
        self.totals = data.setting_sums(data.counts)
        self.seen, self.counted = np.flatnonzero(data.counts), np.flatnonzero(self.totals)
        self.weights = np.concatenate([data.counts[self.seen], -self.totals[self.counted]]).astype(float)

    def rates(self, factor: Array) -> Array:
        """(M,), of ρ = A A†."""
        return self.measurement.rates(factor @ adjoint(factor))

    def terms(self, rates: Array) -> Array:
        """(..., M) → (..., T)."""
        sums = self.data.setting_sums(rates.T).T
        return np.concatenate([rates.take(self.seen, axis=-1), sums.take(self.counted, axis=-1)], axis=-1)

    def term_sum(self, coefficients: Array) -> Array:
        """The terms' operators, weighted and added up: (..., T) → (..., D, D)."""
        by_setting = np.zeros((*coefficients.shape[:-1], len(self.totals)))
        by_setting[..., self.counted] = coefficients[..., len(self.seen) :]
        by_outcome = by_setting.take(self.data.setting, axis=-1)
        by_outcome[..., self.seen] += coefficients[..., : len(self.seen)]
        return self.measurement.weighted_sum(by_outcome)

    def value(self, rates: Array) -> float:
        return float(self.weights @ np.log(self.terms(rates).clip(min=TINY)))

    def gain(self, rates: Array, change: Array) -> float:
        """The rise of log L when the rates change, accurate even where it is tiny."""
        relative = self.terms(change) / self.terms(rates)
        return float(self.weights @ np.log1p(relative)) if relative.min() > -1 else -np.inf

    def gradient(self, rates: Array) -> Array:
        """∂ log L/∂ρ, (D, D), for which tr(ρ ∇) = 0."""
        return self.term_sum(self.weights / self.terms(rates).clip(min=TINY))

    def bend(self, coefficients: Array, changes: Array) -> Array:
        """Σ c_t tr(T_t X) T_t for each X of (..., D, D). With c = w/term², the Hessian of Δ times X."""
        return self.term_sum(coefficients * self.terms(self.measurement.rates(changes)))

    def second_moment(self, coefficients: Array, basis: Array) -> Array:
        """`bend` as a matrix (D² − 1, D² − 1), with the Ω in `basis`."""

        def times(coordinates: Array) -> Array:
            changes = basis @ to_traceless(coordinates) @ adjoint(basis)
            return to_coordinates(adjoint(basis) @ self.bend(coefficients, changes) @ basis)

        return self.written_out(times, self.data.dimension**2 - 1)

    def written_out(self, times: Callable[[Array], Array], size: int) -> Array:
        """The symmetric matrix whose products with vectors (n, size) are `times`, a few rows at a time."""
        matrix, step = np.eye(size), self.measurement.batch
        for start in range(0, size, step):
            matrix[start : start + step] = times(matrix[start : start + step])
        return (matrix + matrix.T) / 2

    def optimality_gap(self, rates: Array) -> float:
        """A bound on max log L − log L(ρ), from concavity: the largest eigenvalue of G^-½ ∇ G^-½.

        G is the mean of G_s/tr(ρ G_s) over copies. With several settings whose G_s differ, log L need not be
        concave, and a small gap shows a local maximum only.
        """
        mean_sum = self.term_sum(-self.weights.clip(max=0) / self.terms(rates).clip(min=TINY)) / self.copies
        values, vectors = np.linalg.eigh(mean_sum)
        whitening = vectors / np.sqrt(values.clip(min=1e-12 * values[-1]))
        return max(float(np.linalg.eigvalsh(adjoint(whitening) @ self.gradient(rates) @ whitening)[-1]), 0.0)
