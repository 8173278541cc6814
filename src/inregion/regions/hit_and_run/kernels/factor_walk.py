"""Hit-and-run on the true likelihood, along one or two real coordinates of the Cholesky factor B.

The target is Π B_ii^power exp(−‖B‖²), which is the uniform prior on ρ = B B†/‖B‖², times the Gaussian
prior if there is one, on Δ ≤ t. Along a line each rate tr(B B† T_j) is a parabola: a step is O(M).
"""

from typing import Any, NamedTuple

import numpy as np

from inregion.arrays import Array
from inregion.regions.sampling.compiled import inner
from inregion.regions.sampling.logarithm import SERIES_REACH, log_ratio, twice_artanh

POSTERIOR = -1.0  # in place of t: redraw t = Δ + Exp(1) before each step
MAX_SHRINKS = 200
SWEEPS_BETWEEN_REFRESHES = 4
# ‖B‖² wanders freely, at small D over decades. A rate keeps the rounding error that it had at its largest,
# which N copies multiply. So the rates are also refreshed once ‖B‖² is this share of its peak.
SHRUNK = 0.6
BLOCK = 512  # terms
REAL, IMAGINARY = 0, 1
ALONE = -1  # in place of a paired row


class Terms(NamedTuple):
    """The likelihood, laid out for vector instructions. Working arrays may be single precision."""

    precise_kets: Array  # (D, 2, K), real and imaginary parts of the conjugated kets
    precise_weights: Array  # (T,)
    kets: Array
    weights: Array
    layers: Array
    total_weight: float
    prior_strength: float


class Scratch(NamedTuple):
    amplitudes: Array  # (D, 2, K): ⟨ket| column of B⟩
    rates: Array  # (T,)
    slopes: Array  # (K,)
    curvatures: Array  # (K,)
    precise: Array  # (3, K)


class Sweep(NamedTuple):
    """The lines of one sweep. Each runs along one coordinate of B, or across two entries of its diagonal."""

    schedule: Array  # (moves, 4): row, column, part, and the row of a paired diagonal entry
    directions: Array  # (moves, 2): unit vectors in the plane of the two
    widths: Array  # (moves,), of the brackets, for ‖B‖ = 1


class _Entry(NamedTuple):
    """A real coordinate of B that a line changes."""

    row: int
    column: int
    part: int
    value: float
    speed: float  # its change for a step of 1
    power: float  # in the prior


def walk(
    terms: Terms,
    scratch: Scratch,
    rng: np.random.Generator,
    level: float,
    lines: Sweep,
    sweeps_per_record: int,
    factor: Array,
    factors: Array,
    drops: Array,
    travel: Array,
) -> None:
    """Advance `factor` (D, D, 2) along `lines`, sweep after sweep.

    Fills `factors` (n, D, D, 2) with snapshots and `drops` (n, 2) with Δ at each snapshot and its mean
    over the steps before. Adds each move's length to `travel`, from which the widths are tuned.
    """
    dimension, schedule = len(factor), lines.schedule
    drop = norm = peak = prior_drop = 0.0
    for sweep in range(len(factors) * sweeps_per_record):
        if sweep % SWEEPS_BETWEEN_REFRESHES == 0:
            drop, norm, peak = _refresh(terms, scratch, factor), 1.0, 1.0
            prior_drop = _prior_drop(terms, scratch, 0.0, norm)
        # ‖B‖² is Gamma(D²) and independent of ρ. Redrawing the unit of length saves rescaling B.
        precision = rng.standard_gamma(dimension**2) / norm
        unit = dimension / np.sqrt(precision)
        total = 0.0
        for move in range(len(schedule)):
            row, column, part, paired = schedule[move]
            first = _entry(factor, row, column, part, lines.directions[move, 0])
            second = _entry(factor, paired, paired, REAL, lines.directions[move, 1])
            _aim(terms, scratch, first, second)
            limit = drop + rng.standard_exponential() if level == POSTERIOR else level
            line = (first, second, lines.widths[move] * unit)
            step, rise, prior_drop = _shrink(
                terms, scratch, rng, line, norm, precision, limit - drop, prior_drop
            )
            _advance(terms, scratch, factor, first, second, step)
            norm += step * (2 * _position(first, second) + step)
            drop += rise
            travel[move] += abs(step) / unit
            peak = max(peak, norm)
            if norm < SHRUNK * peak:
                precision, unit = precision * norm, unit / np.sqrt(norm)
                drop, norm, peak = _refresh(terms, scratch, factor), 1.0, 1.0
            total += drop
        record = sweep // sweeps_per_record
        drops[record, 0] = drop
        drops[record, 1] += total / (len(schedule) * sweeps_per_record)
        if (sweep + 1) % sweeps_per_record == 0:
            for row in range(dimension):
                for column in range(row + 1):
                    factors[record, row, column, REAL] = factor[row, column, REAL]
                    factors[record, row, column, IMAGINARY] = factor[row, column, IMAGINARY]


@inner
def _entry(factor: Array, row: int, column: int, part: int, speed: float) -> _Entry:
    power = 2.0 * (len(factor) - row) - 1 if row == column and speed != 0 else 0.0
    return _Entry(row, column, part, factor[row, column, part], speed, power)


@inner
def _position(first: _Entry, second: _Entry) -> float:
    """Along the line, from its point nearest to B = 0."""
    return first.speed * first.value + second.speed * second.value


@inner
def _shrink(
    terms: Terms,
    scratch: Scratch,
    rng: np.random.Generator,
    line: tuple[_Entry, _Entry, float],
    norm: float,
    precision: float,
    slack: float,
    prior_drop: float,
) -> tuple[float, float, float]:
    """Shrink a random bracket until a point lies in the region and in a slice of each factor of the prior.

    Returns the step, the rise of Δ and the new Gaussian exponent. The cheapest test comes first.
    """
    first, second, width = line
    position = _position(first, second)
    allowance = rng.standard_exponential()
    prior_limit = prior_drop + rng.standard_exponential() if terms.prior_strength else 0.0
    low = -width * rng.random()
    high = low + width
    for _ in range(MAX_SHRINKS):
        step = np.float64(scratch.rates.dtype.type(low + (high - low) * rng.random()))
        growth = step * (2 * position + step)
        if precision * growth - _log_gain(first, step) - _log_gain(second, step) <= allowance:
            rise = _rise(terms, scratch, position, step, norm)
            if rise <= max(slack, 0.0):
                new_prior_drop = _prior_drop(terms, scratch, step, norm + growth)
                if new_prior_drop <= prior_limit:
                    return step, rise, new_prior_drop
        if step < 0:
            low = step
        else:
            high = step
    return 0.0, 0.0, prior_drop


@inner
def _log_gain(entry: _Entry, step: float) -> float:
    """The change of log B_ii^power."""
    if entry.power == 0:
        return 0.0
    change = step * entry.speed
    return entry.power * log_ratio(entry.value, change) if change > -entry.value else -np.inf


@inner
def _rise(terms: Terms, scratch: Scratch, position: float, step: float, norm: float) -> float:
    """The change of Δ. Each rate is renormalised before the sum, which then has no large terms to cancel."""
    real = scratch.rates.dtype.type
    kept = norm / (norm + step * (2 * position + step))
    linear, quadratic, lost = real(step * kept), real(step * step * kept), real(1 - kept)
    total = 0.0
    for start in range(0, len(terms.weights), BLOCK):
        total -= _sum_of_logs(terms, scratch, slice(start, start + BLOCK), linear, quadratic, lost)
    # The rounding of the three coefficients is common to all N copies, and would not average out.
    return total + terms.total_weight * ((2 * position * linear + quadratic) / norm - lost)


@inner
def _sum_of_logs(
    terms: Terms, scratch: Scratch, block: slice, linear: Any, quadratic: Any, lost: Any
) -> float:
    """Σ w log(new rate/rate) over a block of terms: by the series, unless a rate changes too much for it."""
    real = scratch.rates.dtype.type
    weights, rates = terms.weights[block], scratch.rates[block]
    slopes, curvatures = scratch.slopes[block], scratch.curvatures[block]
    total = beyond_reach = real(0)
    for j in range(len(weights)):
        change = linear * slopes[j] + quadratic * curvatures[j] - lost * rates[j]
        s = change / (real(2) * rates[j] + change)
        total += weights[j] * twice_artanh(s)
        beyond_reach += real(0) if s * s <= real(SERIES_REACH**2) else real(1)
    if beyond_reach:
        total = real(0)
        for j in range(len(weights)):
            change = linear * slopes[j] + quadratic * curvatures[j] - lost * rates[j]
            total += weights[j] * log_ratio(rates[j], change)
    return total


@inner
def _prior_drop(terms: Terms, scratch: Scratch, length: float, norm: float) -> float:
    """strength × δ·F·δ/2, which is a sum over the terms because F is their second moment."""
    if terms.prior_strength == 0:
        return 0.0
    real = scratch.rates.dtype.type
    step, at_maximum, total = real(length), real(norm), real(0)
    for j in range(len(terms.weights)):
        excess = scratch.rates[j] + step * (scratch.slopes[j] + step * scratch.curvatures[j]) - at_maximum
        total += terms.weights[j] * excess * excess
    return terms.prior_strength * total / (2 * norm * norm)


@inner
def _aim(terms: Terms, scratch: Scratch, first: _Entry, second: _Entry) -> None:
    """The parabola of each rate along a line. Two entries lie in different columns, so theirs add up."""
    _parabolas(terms, scratch, first, False)
    if second.speed != 0:
        _parabolas(terms, scratch, second, True)
    _add_layers(terms, scratch.slopes)
    _add_layers(terms, scratch.curvatures)


@inner
def _parabolas(terms: Terms, scratch: Scratch, entry: _Entry, add: bool) -> None:
    real = scratch.rates.dtype.type
    first, second = terms.kets[entry.row, entry.part], terms.kets[entry.row, 1 - entry.part]
    sign, linear, quadratic = real(1 - 2 * entry.part), real(2 * entry.speed), real(entry.speed**2)
    along, across = scratch.amplitudes[entry.column, REAL], scratch.amplitudes[entry.column, IMAGINARY]
    for k in range(len(first)):
        slope = linear * (sign * first[k] * along[k] + second[k] * across[k])
        curvature = quadratic * (first[k] * first[k] + second[k] * second[k])
        scratch.slopes[k] = scratch.slopes[k] + slope if add else slope
        scratch.curvatures[k] = scratch.curvatures[k] + curvature if add else curvature


@inner
def _advance(
    terms: Terms, scratch: Scratch, factor: Array, first: _Entry, second: _Entry, length: float
) -> None:
    _shift(terms, scratch, factor, first, length)
    if second.speed != 0:
        _shift(terms, scratch, factor, second, length)
    real = scratch.rates.dtype.type
    step = real(length)
    for j in range(len(scratch.rates)):
        rate = scratch.rates[j] + step * (scratch.slopes[j] + step * scratch.curvatures[j])
        scratch.rates[j] = max(rate, real(1e-30))


@inner
def _shift(terms: Terms, scratch: Scratch, factor: Array, entry: _Entry, length: float) -> None:
    real = scratch.rates.dtype.type
    change = length * entry.speed
    factor[entry.row, entry.column, entry.part] += change
    step, signed = real(change), real(change * (1 - 2 * entry.part))
    first, second = terms.kets[entry.row, entry.part], terms.kets[entry.row, 1 - entry.part]
    along, across = scratch.amplitudes[entry.column, REAL], scratch.amplitudes[entry.column, IMAGINARY]
    for k in range(len(first)):
        along[k] += signed * first[k]
        across[k] += step * second[k]


@inner
def _add_layers(terms: Terms, values: Array) -> None:
    """Add the further kets of higher-rank terms onto the first."""
    for layer in range(1, len(terms.layers) - 1):
        further = values[terms.layers[layer] : terms.layers[layer + 1]]
        for j in range(len(further)):
            values[j] += further[j]


@inner
def _refresh(terms: Terms, scratch: Scratch, factor: Array) -> float:
    """Normalise B and recompute all that follows from it in double precision, so that no error builds up."""
    entries = factor.flat
    norm = 0.0
    for entry in entries:
        norm += entry * entry
    for index in range(factor.size):
        entries[index] /= np.sqrt(norm)
    along, across, rates = scratch.precise[0], scratch.precise[1], scratch.precise[2]
    rates[:] = 0.0
    for column in range(len(factor)):
        along[:] = 0.0
        across[:] = 0.0
        for row in range(column, len(factor)):
            x, y = factor[row, column, REAL], factor[row, column, IMAGINARY]
            first, second = terms.precise_kets[row, REAL], terms.precise_kets[row, IMAGINARY]
            for k in range(len(rates)):
                along[k] += first[k] * x - second[k] * y
                across[k] += first[k] * y + second[k] * x
        for k in range(len(rates)):
            rates[k] += along[k] * along[k] + across[k] * across[k]
            scratch.amplitudes[column, REAL, k] = along[k]
            scratch.amplitudes[column, IMAGINARY, k] = across[k]
    _add_layers(terms, rates)
    drop = 0.0
    for j in range(len(scratch.rates)):
        scratch.rates[j] = max(rates[j], 1e-30)
        drop -= terms.precise_weights[j] * log_ratio(1.0, rates[j] - 1.0)
    return drop
