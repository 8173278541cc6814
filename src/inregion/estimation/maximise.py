"""The maximum of the likelihood over all states, with a certificate."""

from dataclasses import dataclass

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.estimation.newton import Newton
from inregion.estimation.objective import Objective
from inregion.limits import MAX_REGION_DIMENSION
from inregion.spaces.basis import adjoint, state_of_factor

TOLERANCE = 1e-6  # in log L
TOLERANCE_WITHOUT_REGIONS = 0.1  # error bars alone start from a softened state anyway
NEWTON_STEPS, STALLED_STEPS, HALVINGS = 200, 8, 60
CONSTRAINED_TOLERANCE, CONSTRAINED_STEPS = 1e-4, 2000


@dataclass(frozen=True)
class Maximum:
    factor: Array  # (D, rank), with orthogonal columns of falling length
    gap: float  # log L is at most this far below its maximum


def rough_maximum(data: CountData, tolerance: float = 1e-2, steps: int = 400) -> Array:
    """A state near the ML one, by L-BFGS on its factor, until a step gains less than `tolerance` in log L."""
    from scipy.optimize import minimize

    objective, dimension, allowed = Objective(data), data.dimension, data.space.allowed_factor
    unit = np.sqrt(objective.copies)  # so that the first step is about one standard error long
    factor = np.eye(dimension) * np.sqrt(1 / dimension + 1 / (dimension * (unit + 1)))
    first = objective.value(objective.rates(factor))

    def loss(parts: Array) -> tuple[float, Array]:
        factor, pull_back = allowed(parts.view(complex).reshape(dimension, dimension) / unit)
        rates = objective.rates(factor)
        slope = pull_back(-2 / unit * objective.gradient(rates) @ factor)
        return (first - objective.value(rates)) / unit**2, slope.view(float).ravel() / unit**2

    options = {"ftol": tolerance / unit**2, "gtol": 0, "maxiter": steps, "maxcor": 8}
    parts = np.ascontiguousarray(unit * factor, complex).view(float).ravel()
    parts = minimize(loss, parts, jac=True, method="L-BFGS-B", options=options).x
    return state_of_factor(allowed(parts.view(complex).reshape(dimension, dimension))[0])


def maximise(data: CountData) -> Maximum:
    """Newton's method adds the last digits to the rough maximum, and finds the rank on its way.

    The certificate needs the gradient to a relative 1e-6/N. So the rates follow the steps' own small
    changes, and are never computed afresh, which would round the smallest differently each time.
    """
    objective = Objective(data)
    if data.space.fixed > 1:
        return _constrained_maximum(objective)
    rounding = float(8 * np.finfo(float).eps * np.abs(objective.weights).sum())
    wanted = max(TOLERANCE if data.dimension <= MAX_REGION_DIMENSION else TOLERANCE_WITHOUT_REGIONS, rounding)
    values, vectors = np.linalg.eigh(rough_maximum(data))
    factor = vectors * np.sqrt(values.clip(min=1e-13))
    rates, best, stalled, gain = objective.rates(factor), Maximum(factor, np.inf), 0, 0.0
    for _ in range(NEWTON_STEPS):
        newton, rates = _trimmed(objective, factor, rates)
        gap = objective.optimality_gap(rates)
        stalled = 0 if gain > wanted or gap < best.gap / 2 else stalled + 1
        if gain > wanted or gap < best.gap:
            best = Maximum(newton.factor, gap)
        # Less than `wanted` is left to gain by removing an eigenvalue, but the rank should be right too.
        pushed = -np.einsum(
            "ik,ij,jk->k", newton.basis.conj(), newton.gradient, newton.basis, optimize=True
        ).real
        if (
            gap <= wanted / 4 and pushed[: len(newton.lengths)].max() <= 10 * wanted
        ) or stalled == STALLED_STEPS:
            return Maximum(newton.factor, gap) if gap <= wanted else best
        factor, step = _new_columns(newton, gap) or (newton.factor, newton.ascent(gap / 100 + rounding))
        factor, rates, gain = _climb(objective, factor, rates, step, rounding)
    return best


def _constrained_maximum(objective: Objective) -> Maximum:
    """Newton's straight steps would leave the space, and no region needs the last digits."""
    space = objective.data.space
    values, vectors = np.linalg.eigh(rough_maximum(objective.data, CONSTRAINED_TOLERANCE, CONSTRAINED_STEPS))
    kept = values * max(objective.copies, 100) > 100 * CONSTRAINED_TOLERANCE
    factor, _ = space.allowed_factor(vectors[:, kept] * np.sqrt(values[kept]))
    gradient = objective.gradient(objective.rates(factor))
    gap = np.linalg.eigvalsh(gradient - space.multipliers(gradient, state_of_factor(factor)))[-1]
    basis, lengths, _ = np.linalg.svd(factor, full_matrices=False)
    return Maximum(basis * lengths, max(float(gap), 0.0))


def _trimmed(objective: Objective, factor: Array, rates: Array) -> tuple[Newton, Array]:
    """The same state with unit trace and orthogonal columns, less those that no longer matter."""
    basis, lengths, _ = np.linalg.svd(factor)
    rank = int((lengths**2 > max(0.1 * TOLERANCE / np.abs(objective.weights).sum(), 1e-18)).sum())
    if rank < len(lengths):
        rates = rates - objective.rates(basis[:, rank : len(lengths)] * lengths[rank:])
    norm = np.linalg.norm(lengths[:rank])
    return Newton(objective, basis, lengths[:rank] / norm, rates / norm**2), rates / norm**2


def _new_columns(newton: Newton, gap: float) -> tuple[Array, Array] | None:
    """A wider factor and a step into its new columns, if most of the gap lies outside the present rank."""
    rank = len(newton.lengths)
    null = newton.basis[:, rank:]
    pulls, vectors = np.linalg.eigh(adjoint(null) @ newton.gradient @ null)
    if not pulls.size or pulls[-1] < 0.9 * gap:
        return None
    columns = null @ vectors[:, pulls > 0] * np.sqrt(pulls[pulls > 0])
    length = (pulls.clip(min=0) ** 2).sum() / max(newton.information(columns @ adjoint(columns)), pulls[-1])
    return np.pad(newton.factor, ((0, 0), (0, columns.shape[1]))), np.pad(
        columns, ((0, 0), (rank, 0))
    ) * length**0.5


def _climb(
    objective: Objective, factor: Array, rates: Array, step: Array, rounding: float
) -> tuple[Array, Array, float]:
    """The factor, its rates and the gain after the longest of the step's halves that does not descend."""
    half = step @ adjoint(factor)
    linear, quadratic = objective.measurement.rates(half + adjoint(half)), objective.rates(step)
    for share in 0.5 ** np.arange(HALVINGS):
        change = share * (linear + share * quadratic)
        if (gain := objective.gain(rates, change)) > -rounding:
            return factor + share * step, rates + change, gain
    return factor, rates, 0.0
