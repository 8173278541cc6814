"""The best weights for a small measurement, from all its scores written out."""

import numpy as np
from scipy.linalg import qr, solve_triangular

from inregion.arrays import Array
from inregion.estimation.scores import Scores, generic_state

NEGLIGIBLE = 1e-12  # a squared singular value that is rounding
OUTSIDE = 1e-7  # an operator with a larger share outside the span is not determined


class DirectWeights:
    def __init__(self, scores: Scores, complete: bool) -> None:
        self.space = scores.data.space
        table = scores.of(self.space.changes()).T
        self.unseen: list[Array] = []
        self.seen = np.eye(table.shape[1])
        if not complete:
            self.seen, unseen = _span(scores)
            # At unknown rates, counts that happen to be equal can make an operator look determined.
            elsewhere = Scores(scores.data, generic_state(scores.data.dimension))
            self.unseen = [unseen, _span(elsewhere)[1]]
            table = table @ self.seen
        # F = Rᵀ R. Forming F would lose half the digits, which many counts of a pure state need.
        self.table = table
        self.root = qr(np.sqrt(scores.variances)[:, None] * table, mode="raw", check_finite=False)[1]

    def __call__(self, operators: Array) -> Array:
        """S X with F X = A, (n, D, D) → (n, M); NaN where there is no such X."""
        wanted = self.space.coordinates(operators)
        half = solve_triangular(self.root, (wanted @ self.seen).T, trans="T")
        weights = solve_triangular(self.root, half).T @ self.table.T
        for unseen in self.unseen:
            outside = np.linalg.norm(wanted @ unseen, axis=1)
            rounding = 1e-14 * np.linalg.norm(operators, axis=(1, 2))  # the space alone may determine it
            weights[outside > OUTSIDE * np.linalg.norm(wanted, axis=1) + rounding] = np.nan
        return weights


def _span(scores: Scores) -> tuple[Array, Array]:
    """Orthonormal columns for the changes of state that the counts see, and for the others."""
    data = scores.data
    changes = scores.rate_changes(scores.data.space.changes()) * (data.shots > 0) / data.measurement.traces
    squares, axes = np.linalg.eigh(changes @ changes.T)
    seen = squares > NEGLIGIBLE * max(1.0, squares[-1])
    return axes[:, seen], axes[:, ~seen]
