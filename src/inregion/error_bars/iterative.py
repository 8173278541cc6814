"""The best weights for many qubits, by conjugate gradients on the coefficients of the Pauli strings."""

from collections.abc import Callable

import numpy as np

from inregion.arrays import Array
from inregion.estimation.scores import Scores
from inregion.measurement.kronecker import Kronecker
from inregion.measurement.pauli import from_paulis, to_paulis

TOLERANCE = 1e-6  # of the residual; it biases an estimate by at most about √M times this, in errors
MAX_STEPS = 3000
OUTSIDE = 1e-7  # an operator with a larger share outside the span is not determined
DIVERGED = 1e10  # growth of the squared residual which shows that there is no solution


class IterativeWeights:
    def __init__(self, scores: Scores) -> None:
        self.scores, dimension = scores, scores.data.dimension
        mixed = Scores(scores.data, np.eye(dimension) / dimension)
        self.unseen = np.zeros(dimension**2, bool)
        # The information at I/D is the preconditioner. In Pauli bases it is diagonal.
        if (diagonal := _diagonal(mixed)) is None:
            self.precondition = _inverse_of_product(mixed)
        else:
            self.unseen = diagonal == 0
            inverse = np.divide(1, diagonal, out=np.zeros_like(diagonal), where=~self.unseen)
            self.precondition = lambda coefficients: inverse * coefficients

    def __call__(self, operators: Array) -> Array:
        """S X with F X = A, (n, D, D) → (n, M); NaN where there is no such X."""
        return self.scores.of(self.changes(operators))

    def changes(self, operators: Array) -> Array:
        """X itself, (n, D, D)."""
        solutions = [self._solve(wanted) for wanted in _free(self.scores, to_paulis(operators))]
        return from_paulis(np.array(solutions))

    def _solve(self, wanted: Array) -> Array:
        if np.linalg.norm(wanted[self.unseen]) > OUTSIDE * np.linalg.norm(wanted):
            return np.full_like(wanted, np.nan)
        solution, residual = np.zeros_like(wanted), wanted
        direction = self.precondition(residual)
        size = first = residual @ direction
        for _ in range(MAX_STEPS):
            if size <= TOLERANCE**2 * first:
                return solution
            image = _information(self.scores, direction)
            curvature = direction @ image
            if curvature <= 0 or size > DIVERGED * first:
                break
            solution, residual = solution + size / curvature * direction, residual - size / curvature * image
            better = self.precondition(residual)
            size, before = residual @ better, size
            direction = better + size / before * direction
        return np.full_like(wanted, np.nan)


def _free(scores: Scores, coefficients: Array) -> Array:
    """Less what the space holds fixed."""
    coefficients[..., scores.data.space.fixed_strings] = 0
    return coefficients


def _information(scores: Scores, coefficients: Array) -> Array:
    return _free(scores, to_paulis(scores.information(from_paulis(coefficients[None]))))[0]


def _diagonal(mixed: Scores) -> Array | None:
    """The diagonal (D²,) of F, if two probes show that F has nothing else."""
    probes = np.random.default_rng(0).uniform(1, 2, (2, mixed.data.dimension**2))
    first, second = (_information(mixed, _free(mixed, probe.copy())) / probe for probe in probes)
    rounding = 1e-13 * first.max()
    return first * (first > rounding) if np.abs(first - second).max() <= rounding else None


def _inverse_of_product(mixed: Scores) -> Callable[[Array], Array]:
    """Takes Σ μ_j E_j ⊗ E_j/r_j² for a product over qubits, and reads each factor off its qubit alone."""
    dimension, measurement = mixed.data.dimension, mixed.data.measurement
    inverses = []
    for qubit in reversed(range(mixed.data.space.qubits)):
        strings = np.zeros((4, dimension**2))
        # A channel's input shows only together with an output, so X, Y and Z of the last qubit come along.
        for beside in (1, 2, 3) if 4**qubit >= mixed.data.space.fixed_strings.step else (0,):
            strings[range(4), np.arange(4) * 4**qubit + beside] = 1
        rows = measurement.rates(from_paulis(strings)) / mixed.rates
        factor = (rows * mixed.means) @ rows.T
        values, axes = np.linalg.eigh(factor / factor[0, 0])
        inverses.append((axes / np.where(values > 1e-9, values, 1)) @ axes.T)
    inverse = Kronecker(inverses)
    return lambda coefficients: _free(mixed, inverse.forward(coefficients[:, None]))[0]
