"""tr(ρ A) from one Fisher-scoring step that ignores positivity, and so is not biased at the boundary.

From a centre ρ₀ with mean counts m, the estimate is tr(ρ₀ A) + Σ w_j (n_j − m_j), with w = S X and F X = A.
It is linear in the counts, and no unbiased estimate has less variance.
"""

from collections.abc import Callable

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.data.span import dimensions_spanned
from inregion.error_bars.direct import DirectWeights
from inregion.error_bars.iterative import IterativeWeights
from inregion.error_bars.reading import Reading
from inregion.estimation.scores import Scores
from inregion.measurement.dense import DenseMeasurement
from inregion.spaces.basis import softened

COUNTS_AN_OUTCOME = 0.25  # invented for the weights, so that no outcome is trusted for never being seen
COUNTS_IN_ALL = 2  # invented for the variance, so that counts without a failure still have one
DIRECT_DIMENSION, DIRECT_ENTRIES = 16, 2**21  # beyond both, qubits are quicker by iteration


class LinearEstimator:
    def __init__(self, data: CountData, state: Array, error_scale: float = 1.0) -> None:
        """`state` is the ML state. Errors are `error_scale` times those of shot noise."""
        self.data, self.state, self.error_scale = data, state, error_scale
        self.complete = dimensions_spanned(data) == data.dimension**2
        probabilities, outcomes = data.probabilities(state), np.count_nonzero(data.shots)
        variances = data.shots * _hedged(data, probabilities, COUNTS_AN_OUTCOME) + data.background_variances
        self.centre = Scores(data, softened(state, COUNTS_IN_ALL / data.copies), variances)
        self.chances = _hedged(data, probabilities, COUNTS_IN_ALL / outcomes)
        self.weights = _solver(self.centre, self.complete)

    @property
    def resolution(self) -> float:
        """Roughly, the smallest change of the state that the counts show."""
        return float(self.error_scale / np.sqrt(self.data.copies))

    def read(self, operators: Array, counts: Array | None = None) -> Reading:
        """Of operators (n, D, D). Each may have its own `counts` (n, M), scaled to the size of the data."""
        weights = self.weights(operators)
        at_centre = np.einsum("nab,ba->n", operators, self.centre.state).real
        surplus = (self.data.counts if counts is None else counts) - self.centre.means
        value = at_centre + (weights * surplus).sum(axis=1)
        slopes = self.slopes(weights)
        squares = slopes**2 * (self.data.shots * self.chances)
        shifts = self._calibration_shifts(weights, slopes)
        variance = squares.sum(axis=1) + (shifts**2).sum(axis=1)
        return Reading(value, variance, (squares * slopes).sum(axis=1), shifts).widened(self.error_scale**2)

    def slopes(self, weights: Array) -> Array:
        """The derivatives (n, M) of the estimates by each count, and less those by its background."""
        centred = weights - self.data.over_settings(weights * self.chances)
        if (background := self.data.background) is None:
            return centred
        # The counts also give the rate, by which the background is divided in the effects.
        return centred + self.data.over_settings(centred * background.means) * background.rate_slopes

    def _calibration_shifts(self, weights: Array, slopes: Array) -> Array:
        """(n, K), from the shot noise of a readout calibration or of a counted background."""
        measurement, state = self.data.measurement, self.centre.state
        found = np.array(
            [measurement.calibration_shifts(state, each) for each in self.centre.on_rates(weights)]
        )
        if self.data.background:
            return np.hstack([found, slopes * np.sqrt(self.data.background.variances)])
        return found


def _hedged(data: CountData, probabilities: Array, invented: float) -> Array:
    """The probabilities after adding `invented` counts to each outcome.

    At equal exposures that is white noise on the state. Unlike such noise, it also protects brief ones.
    """
    means = data.shots * probabilities + invented
    return means / data.over_settings(means)


def _solver(scores: Scores, complete: bool) -> Callable[[Array], Array]:
    dimension = scores.data.dimension
    is_small = dimension <= DIRECT_DIMENSION or len(scores.rates) * dimension**2 <= DIRECT_ENTRIES
    is_dense = isinstance(scores.data.measurement, DenseMeasurement)  # so that no step is cheap
    if is_dense or not scores.data.space.qubits or (is_small and dimension <= 2 * DIRECT_DIMENSION):
        return DirectWeights(scores, complete)
    return IterativeWeights(scores)
