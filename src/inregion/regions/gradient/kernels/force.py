"""The likelihood's pull on the factor B of ρ = U B B† U†/‖B‖², by real matrix products alone.

A factor is held as (D, 2D): row k is column k of B, with real and imaginary parts alternating. A state is
held as Re ρ + Im ρ, which loses nothing because one is symmetric and the other antisymmetric.
"""

from typing import NamedTuple

import numpy as np

from inregion.arrays import Array
from inregion.regions.gradient.kernels.multiply import multiply
from inregion.regions.sampling.compiled import inner, routine

LEAST_RATE = 1e-30


class Pipeline(NamedTuple):
    """The linear steps from a factor to the rates of the likelihood's terms. Empty steps are skipped."""

    rotation: Array  # (2, 2D, 2D): U, which also puts the real parts before the imaginary ones; and back
    rows: Array  # (T, D²) of a dense measurement, which takes none of the steps down to `setting`
    pairing: Array  # (D²,): the order that puts each qubit's row and column side by side
    blocks: Array  # the matrices of four Kronecker products, flattened: to Pauli strings, to the grid, back
    shapes: Array  # (4, blocks, 3): where each starts, its rows and its columns
    signs: Array  # (D²,), of the Pauli strings
    places: Array  # (M,): an outcome's rate is scale × grid[place] + offset
    scale: Array
    offset: Array
    misreading: Array  # (2, 2ⁿ, 2ⁿ), within each basis; and back
    setting: Array  # (M,): the further term that each outcome's rate is added to
    weights: Array  # (T,): log L = Σ weight × log rate
    inverse_rates: Array  # (T,), at the ML state
    room: int  # the length of the longest vector on the way


@routine
def workspace(pipeline: Pipeline) -> tuple[Array, Array, Array]:
    """Four factors, two vectors, and the terms' rates."""
    size, real = pipeline.rotation.shape[1], pipeline.weights.dtype
    vectors = np.zeros((2, (pipeline.room + 15) // 16 * 16), real)
    return np.zeros((4, size // 2, size), real), vectors, np.zeros(len(pipeline.weights), real)


@routine
def pull(
    pipeline: Pipeline,
    work: tuple[Array, Array, Array],
    factor: Array,
    norm: float,
    beta: float,
    prior_strength: float,
    force: Array,
) -> None:
    """`force` = ∂(β log L + log Gaussian prior)/∂B, where `norm` is ‖B‖². `work` keeps the rates."""
    matrices, vectors, rates = work
    real, dimension = rates.dtype.type, len(factor)
    first, rotated, turned, second = matrices[0], matrices[1], matrices[2], matrices[3]
    unit, shrink = first.reshape(-1), 1 / np.sqrt(norm)
    entries, forces = factor.reshape(-1), force.reshape(-1)
    for k in range(len(unit)):
        unit[k] = entries[k] * shrink
    multiply(first, pipeline.rotation[0], rotated)

    # With U B = X + iY, Re ρ + Im ρ = (X + Y) Xᵀ + (Y − X) Yᵀ.
    stacked = (2 * dimension, dimension)
    state = vectors[0, : dimension**2].reshape(dimension, dimension)
    _turn(rotated, real(1), turned)
    multiply(turned.reshape(stacked).T, rotated.reshape(stacked), state)
    if len(pipeline.rows):
        _through_rows(pipeline, vectors, rates, real(beta), real(prior_strength))
    else:
        _through_qubits(pipeline, vectors, rates, real(beta), real(prior_strength))
    multiply(turned.reshape(stacked), state, first.reshape(stacked))
    _turn(rotated, real(-1), turned)
    transposed = vectors[1, : dimension**2].reshape(dimension, dimension)
    for k in range(dimension):
        for i in range(dimension):
            transposed[k, i] = state[i, k]
    multiply(turned.reshape(stacked), transposed, second.reshape(stacked))
    other = second.reshape(-1)
    for k in range(len(unit)):
        unit[k] += other[k]
    multiply(first, pipeline.rotation[1], second)

    radial = 0.0  # stretching B does not change ρ
    for k in range(len(other)):
        radial += other[k] * entries[k]
    radial /= norm
    for k in range(len(other)):
        forces[k] = (other[k] - radial * entries[k]) * shrink


@inner
def _turn(parts: Array, sign: float, turned: Array) -> None:
    """(X, Y) → (X ± Y, Y ∓ X)."""
    dimension = len(parts)
    for k in range(dimension):
        x, y = parts[k, :dimension], parts[k, dimension:]
        along, across = turned[k, :dimension], turned[k, dimension:]
        for i in range(dimension):
            along[i] = x[i] + sign * y[i]
        for i in range(dimension):
            across[i] = y[i] - sign * x[i]


@inner
def _slope(rate: float, weight: float, inverse_rate: float, beta: float, prior_strength: float) -> float:
    """The derivative by one term's rate. The prior is a sum over the terms as F is their second moment."""
    real = type(rate)
    excess = rate * inverse_rate - real(1)
    return weight * (beta / max(rate, real(LEAST_RATE)) - prior_strength * excess * inverse_rate)


@inner
def _through_rows(pipeline: Pipeline, vectors: Array, rates: Array, beta: float, strength: float) -> None:
    """Replace the state in `vectors[0]` by the derivative by it. Four rows at a time go there and back,
    while they are in the nearest cache."""
    rows, weights, inverse_rates = pipeline.rows, pipeline.weights, pipeline.inverse_rates
    real, size = rates.dtype.type, rows.shape[1]
    state, derivative = vectors[1, :size], vectors[0, :size]
    for k in range(size):
        state[k], derivative[k] = derivative[k], 0
    for block in range(len(rows) // 4):
        j = 4 * block
        first, second, third, fourth = rows[j], rows[j + 1], rows[j + 2], rows[j + 3]
        a = b = c = d = real(0)
        for k in range(size):
            a += first[k] * state[k]
            b += second[k] * state[k]
            c += third[k] * state[k]
            d += fourth[k] * state[k]
        rates[j], rates[j + 1], rates[j + 2], rates[j + 3] = a, b, c, d
        a = _slope(a, weights[j], inverse_rates[j], beta, strength)
        b = _slope(b, weights[j + 1], inverse_rates[j + 1], beta, strength)
        c = _slope(c, weights[j + 2], inverse_rates[j + 2], beta, strength)
        d = _slope(d, weights[j + 3], inverse_rates[j + 3], beta, strength)
        for k in range(size):
            derivative[k] += a * first[k] + b * second[k] + c * third[k] + d * fourth[k]


@routine
def _through_qubits(pipeline: Pipeline, vectors: Array, rates: Array, beta: float, strength: float) -> None:
    """The same for a product measurement. Each step reads `here` and writes `there`; then they swap."""
    pairing, signs, places, setting = pipeline.pairing, pipeline.signs, pipeline.places, pipeline.setting
    misreading, outcomes = pipeline.misreading, len(places)
    here, there = vectors[1], vectors[0]
    for k in range(len(pairing)):
        here[k] = there[pairing[k]]
    here, there, _ = _kronecker(pipeline.blocks, pipeline.shapes[0], here, there, len(signs))
    for k in range(len(signs)):
        here[k] *= signs[k]
    here, there, grid = _kronecker(pipeline.blocks, pipeline.shapes[1], here, there, len(signs))
    if outcomes:
        for j in range(outcomes):
            there[j] = pipeline.scale[j] * here[places[j]] + pipeline.offset[j]
        here, there = there, here
    if len(misreading):
        by_basis = (outcomes // misreading.shape[1], misreading.shape[1])
        multiply(here[:outcomes].reshape(by_basis), misreading[0], there[:outcomes].reshape(by_basis))
        here, there = there, here
    if len(setting):
        here[outcomes : len(rates)] = 0
        for j in range(outcomes):
            here[setting[j]] += here[j]

    weights, inverse_rates = pipeline.weights, pipeline.inverse_rates
    for j in range(len(rates)):
        rates[j] = here[j]
        here[j] = _slope(here[j], weights[j], inverse_rates[j], beta, strength)

    for j in range(len(setting)):
        here[j] += here[setting[j]]
    if len(misreading):
        by_basis = (outcomes // misreading.shape[1], misreading.shape[1])
        multiply(here[:outcomes].reshape(by_basis), misreading[1], there[:outcomes].reshape(by_basis))
        here, there = there, here
    if outcomes:
        there[:grid] = 0
        for j in range(outcomes):
            there[places[j]] += pipeline.scale[j] * here[j]
        here, there = there, here
    here, there, _ = _kronecker(pipeline.blocks, pipeline.shapes[2], here, there, grid)
    for k in range(len(signs)):
        here[k] *= signs[k]
    here, there, _ = _kronecker(pipeline.blocks, pipeline.shapes[3], here, there, len(signs))
    for k in range(len(pairing)):  # every swap has been undone, so `there` is `vectors[0]` again
        there[pairing[k]] = here[k]


@routine
def _kronecker(
    blocks: Array, shapes: Array, here: Array, there: Array, size: int
) -> tuple[Array, Array, int]:
    """Each block acts on the leading axis, and moves it to the end."""
    for number in range(len(shapes)):
        start, rows, columns = shapes[number, 0], shapes[number, 1], shapes[number, 2]
        block, rest = blocks[start : start + rows * columns].reshape(rows, columns), size // rows
        multiply(here[:size].reshape(rows, rest).T, block, there[: rest * columns].reshape(rest, columns))
        here, there, size = there, here, rest * columns
    return here, there, size
