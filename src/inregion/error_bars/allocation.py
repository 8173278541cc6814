"""How many shots each basis needs, so that some quantities get a wanted error.

A linear estimate has the variance Σ σ_s²/n_s, where σ_s is the spread of its weights over one shot of basis
s. For a fixed total that is least if n_s ∝ σ_s. The best weights depend on the shots, so the two are found in
turn. The total comes from simulated experiments, because that formula misses the skew of rare failures and
the bias of a nonlinear quantity, and the error that is reported holds both.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from inregion.arrays import Array
from inregion.data.drawing import drawn_counts
from inregion.data.model import CountData
from inregion.error_bars.bars import ErrorBars
from inregion.error_bars.linear import LinearEstimator
from inregion.errors import InputError
from inregion.estimation.maximise import rough_maximum
from inregion.limits import MAX_COPIES
from inregion.quantities.base import Curvature, Quantity
from inregion.spaces.basis import softened

# Of the shots, spread evenly. It keeps the state determined and the fit testable. The bias of a nonlinear
# quantity comes from the noise in every basis, so that needs more.
EVEN_SHARE, EVEN_SHARE_IF_NONLINEAR = 0.1, 0.5
SHARING_STEPS, SCALING_STEPS = 8, 12
TOLERANCE = 0.03  # of the error, relative
FEWEST_RUNS, MOST_RUNS = 4, 64  # the second for two qubits; it halves with each further one


@dataclass(frozen=True)
class Allocation:
    shots: Array  # (settings,), in each round
    error_shots: Array  # (quantities,), what the error bars will give
    error_calibration: Array

    @property
    def error(self) -> Array:
        return np.hypot(self.error_shots, self.error_calibration)

    def excess(self, error: float) -> Array:
        """The errors from the shots, over what the wanted `error` leaves for them."""
        return self.error_shots / _left_for_shots(error, self.error_calibration)


@dataclass(frozen=True, eq=False)
class Planner:
    design: CountData  # the settings to choose from; its counts are not used
    state: Array
    quantities: Sequence[Quantity]
    rounds: int
    rng: np.random.Generator

    def allocation(self, error: float) -> Allocation:
        """With the largest error near `error`, or below it if one shot in each setting and round is enough.

        Where the calibration alone exceeds `error`, the shots are those at which it and the shots would
        each give half the variance, were it counted for long enough.
        """
        if all(each.curvature is Curvature.LINEAR for each in self.quantities):
            return self.with_even_share(error, EVEN_SHARE)
        found = self.with_even_share(error, EVEN_SHARE_IF_NONLINEAR)
        # The bias may matter more than the tangent, and where two tangents tie, noise chooses between them.
        even = np.full(len(found.shots), self.rounds * found.shots.mean())
        if self._simulated(self._whole(even), error).excess(error).max() < 1 - TOLERANCE:
            return min(
                found,
                self.with_even_share(error, 1),
                key=lambda each: each.shots.sum() * each.error.max() ** 2,
            )
        return found

    def with_even_share(self, error: float, even_share: float) -> Allocation:
        shares, total = self._by_formula(error, even_share)
        tried: list[tuple[float, float]] = []
        for _ in range(SCALING_STEPS):
            found = self._simulated(self._whole(total * shares), error)
            excess = found.excess(error)
            worst = max(float(excess.max()), TOLERANCE)
            if abs(worst - 1) < TOLERANCE or (worst < 1 and found.shots.max() == 1):
                return found
            tried.append((total, worst))
            if len(self.quantities) > 1:  # the formula may have misjudged which of them needs the most
                needs = self._needs(found.shots * self.rounds, excess)
                shares = _shares(needs, even_share)
            total = self._checked(total * worst ** (1 / _steepness(tried)))
        return found  # with few shots the errors may scatter too much to settle

    def _by_formula(self, error: float, even_share: float) -> tuple[Array, float]:
        """Each setting's share of the shots, and their total."""
        settings = self.design.setting.max() + 1
        shares, total = np.full(settings, 1 / settings), min(0.1 / error**2, MAX_COPIES)
        for _ in range(SHARING_STEPS):
            shots = np.maximum(total * shares, self.rounds)
            spreads = self._spreads(shots) / error
            shares = _shares(spreads, even_share)
            needed = (spreads**2 / shares).sum(axis=1).max()
            # Where failures are rare the spreads grow as the total falls, and full steps would swing.
            total = float(np.clip(total * (needed / total) ** 0.7, self.rounds, MAX_COPIES))
        return shares, total

    def _spreads(self, shots: Array) -> Array:
        """(quantities, settings): the standard deviation that one shot adds to each estimate, times n_s."""
        means = self.design.probabilities(self.state) * shots[self.design.setting]
        estimator = LinearEstimator(self.design.changed(counts=means), self.state)
        inside = softened(self.state, estimator.resolution)  # a steep quantity has no tangent at the boundary
        tangents = [each.tangent(inside) for each in self.quantities]
        slopes = estimator.slopes(estimator.weights(np.array(tangents)))
        return np.sqrt(self.design.setting_sums((slopes**2 * estimator.chances).T).T) * shots

    def _needs(self, shots: Array, excess: Array) -> Array:
        """The spreads, scaled so that these shots give each quantity `excess` times the wanted error."""
        spreads = self._spreads(shots)
        errors = np.sqrt((spreads**2 / shots).sum(axis=1))
        return spreads * (excess / (errors + np.finfo(float).tiny))[:, None]

    def _whole(self, shots: Array) -> Array:
        """In each round. The fractions are carried over, or a hundred equal settings would jump together."""
        each = np.maximum(shots / self.rounds, 1)
        order = np.argsort(-each, kind="stable")
        whole = np.empty(len(each), np.int64)
        whole[order] = np.diff(np.floor(np.cumsum(each[order]) + 0.5), prepend=0)
        return whole.clip(min=1)

    def _simulated(self, shots: Array, error: float) -> Allocation:
        """The mean errors of as many experiments as it takes to tell how far they are from the wanted one."""
        runs = [self._experiment(shots) for _ in range(FEWEST_RUNS)]
        while len(runs) < MOST_RUNS * min(1, 4 / self.design.dimension):
            found = Allocation(shots, *np.mean(runs, axis=0).T)
            excess = found.excess(error)
            scatter = np.std(runs, axis=0, ddof=1)[:, 0] / _left_for_shots(error, found.error_calibration)
            if scatter.max() / np.sqrt(len(runs)) <= max(TOLERANCE * excess.max(), abs(excess.max() - 1) / 4):
                break
            runs.append(self._experiment(shots))
        return Allocation(shots, *np.mean(runs, axis=0).T)

    def _experiment(self, shots: Array) -> Array:
        """(quantities, 2): the parts of each error from the shots and from the calibration."""
        probabilities = self.design.probabilities(self.state)
        counts = drawn_counts(self.design.setting, probabilities, self.rounds * shots, self.rng, 1)[0]
        data = self.design.changed(counts=counts)
        bars = ErrorBars(data, rough_maximum(data), None, self.rng)
        brackets = [bars.of(each).bracket for each in self.quantities]
        for quantity, bracket in zip(self.quantities, brackets, strict=True):
            if np.isnan(bracket.error):
                raise InputError(
                    f"simulated counts gave {quantity.name} no error, so it cannot be planned for"
                )
        return np.array([(each.error_shots, each.error_calibration) for each in brackets])

    @staticmethod
    def _checked(total: float) -> float:
        if total > MAX_COPIES:
            raise InputError(
                f"error is too small: it needs more than {MAX_COPIES:g} shots; ask for a larger one"
            )
        return total


def _left_for_shots(error: float, calibration: Array) -> Array:
    return np.sqrt(np.where(calibration < error, error**2 - calibration**2, error**2 / 2))


def _shares(spreads: Array, even_share: float) -> Array:
    """The shots that each quantity would need alone, added in quadrature, so that each has enough."""
    needs = np.linalg.norm(spreads * spreads.sum(axis=1, keepdims=True), axis=0)
    best = needs / needs.sum() if needs.any() else np.full(len(needs), 1 / len(needs))
    return (1 - even_share) * best + even_share / len(needs)


def _steepness(tried: Sequence[tuple[float, float]]) -> float:
    """The power of the total by which the error falls: ½, up to 1 for rare failures, and less with a bias."""
    totals, errors = np.log(tried[-3:]).T
    if np.ptp(totals) < 0.3:  # too close to tell it from the scatter
        return 0.6
    return float(np.clip(-np.polyfit(totals, errors, 1)[0], 0.2, 1.0))
