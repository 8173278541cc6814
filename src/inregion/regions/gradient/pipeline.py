"""A problem's likelihood, laid out for the gradient kernel."""

from collections.abc import Sequence
from functools import lru_cache, reduce
from math import prod
from typing import Any, NamedTuple

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.estimation.problem import Problem
from inregion.measurement import Measurement
from inregion.measurement.product import ProductMeasurement
from inregion.measurement.readout import ReadoutMeasurement
from inregion.regions.gradient.kernels.force import Pipeline
from inregion.seeds import generator
from inregion.spaces.random import random_states

ROUNDING = 1e-13  # relative variation below which a setting's total rate is constant
WIDEST_PAIR = 64  # two qubits go in one matrix product while they have this many columns between them
# Rounding in single precision adds about 1e-7 of these to a force, in units of its standard deviation.
SINGLE_PRECISION_LIMIT = 1e5
# tr(ρ P) from Re ρ + Im ρ, up to a sign, for I, X, Y and Z; a row is an entry of the 2 × 2 matrix.
REAL_PAULIS = np.array([[1.0, 0, 0, 1], [0, 1, 1, 0], [0, -1, 1, 0], [1, 0, 0, -1]]).T
NOTHING, NO_INDEX, NO_MATRIX = np.empty(0), np.empty(0, np.uint32), np.empty((0, 0))


class Pipelines(NamedTuple):
    exact: Pipeline
    rough: Pipeline  # in single precision
    rough_will_do: bool
    work: int  # multiplications in one gradient, roughly


def is_product(measurement: Measurement) -> bool:
    return isinstance(_ideal(measurement), ProductMeasurement)


@lru_cache(maxsize=1)
def pipelines(problem: Problem) -> Pipelines:
    data, basis = problem.data, problem.estimate.basis
    ml_rates = data.measurement.rates(problem.estimate.state)
    normalisers = -data.setting_sums(data.counts) * _is_uneven(data)
    lay_out = _of_product if is_product(data.measurement) else _of_dense
    # Each row is a column of U, for a real and then an imaginary entry of B.
    rotation = np.stack([basis.T, 1j * basis.T], axis=1).reshape(-1, len(basis))
    empty = Pipeline(
        _there_and_back(np.hstack([rotation.real, rotation.imag])),
        *(NO_MATRIX, NO_INDEX, NOTHING, np.empty((4, 0, 3), np.int64), NOTHING),
        *(NO_INDEX, NOTHING, NOTHING, np.empty((0, 0, 0)), NO_INDEX, NOTHING, NOTHING),
        room=len(basis) ** 2,
    )
    exact = lay_out(empty, data, ml_rates, normalisers)
    rough = Pipeline(*(_single(each) for each in exact))
    seen = data.counts > 0
    sharpness = np.sqrt(data.counts[seen]) * data.measurement.traces[seen] / ml_rates[seen] / len(basis)
    rough_will_do = max(sharpness.max(), np.sqrt(data.copies)) <= SINGLE_PRECISION_LIMIT
    work = 14 * len(basis) ** 3 + 4 * exact.rows.size + 80 * exact.room
    return Pipelines(exact, rough, bool(rough_will_do), work)


def _of_dense(empty: Pipeline, data: CountData, ml_rates: Array, normalisers: Array) -> Pipeline:
    seen, uneven = np.flatnonzero(data.counts), np.flatnonzero(normalisers)
    weights = np.concatenate([data.counts[seen], normalisers[uneven]])
    rates = np.concatenate([ml_rates[seen], data.setting_sums(ml_rates)[uneven]])
    padding = (0, -len(weights) % 4)
    rows = np.zeros((len(weights) + padding[1], data.dimension**2))
    sums = data.setting_sums(data.effects)[uneven] if len(uneven) else NOTHING
    for row, term in zip(rows, [*(data.effects[j] for j in seen), *sums], strict=False):
        row[:] = (term.real + term.imag).ravel()
    return _with_terms(empty._replace(rows=rows), np.pad(weights, padding), np.pad(rates, padding))


def _of_product(empty: Pipeline, data: CountData, ml_rates: Array, normalisers: Array) -> Pipeline:
    product, weights = _ideal(data.measurement), data.counts
    assert isinstance(product, ProductMeasurement)
    pipeline, grid = _to_grid(empty, product.tables), prod(product.grid)
    scale = np.ones(product.outcomes) if product.scale is None else product.scale
    offset = np.zeros(product.outcomes) if product.offset is None else product.offset
    if product is data.measurement and not (normalisers.any() or offset.any() or (scale <= 0).any()):
        # A scale only adds a constant to log L, so the grid's own places can be the terms.
        rates = np.zeros(grid)
        rates[product.index] = ml_rates / scale
        return _with_terms(pipeline, np.bincount(product.index, weights, grid), rates)
    pipeline = pipeline._replace(
        places=product.index.astype(np.uint32), scale=scale.astype(float), offset=offset.astype(float)
    )
    if isinstance(data.measurement, ReadoutMeasurement):
        misreading = reduce(np.kron, data.measurement.calibration.matrices)
        pipeline = pipeline._replace(misreading=_there_and_back(misreading))
    if normalisers.any():
        pipeline = pipeline._replace(setting=(product.outcomes + data.setting).astype(np.uint32))
        weights, ml_rates = np.append(weights, normalisers), np.append(ml_rates, data.setting_sums(ml_rates))
    return _with_terms(pipeline, weights, ml_rates)


def _to_grid(empty: Pipeline, tables: Sequence[Array]) -> Pipeline:
    """`tables` take each qubit's Pauli coefficients to the rates of its factors."""
    qubits, groups = len(tables), [[tables[0]]]
    for table in tables[1:]:
        if len(groups[-1]) == 1 and groups[-1][0].shape[1] * table.shape[1] <= WIDEST_PAIR:
            groups[-1].append(table)
        else:
            groups.append([table])
    blocks = [reduce(np.kron, [REAL_PAULIS] * len(group)) for group in groups]
    blocks += [reduce(np.kron, group) for group in groups]
    blocks += [block.T for block in blocks[len(groups) :] + blocks[: len(groups)]]
    starts = np.cumsum([0, *(block.size for block in blocks)])
    shapes = [(start, *block.shape) for start, block in zip(starts, blocks, strict=False)]
    sizes = 4**qubits * np.cumprod([columns / rows for _, rows, columns in shapes])
    axes = np.arange(2 * qubits).reshape(2, qubits).T.ravel()
    times_y = reduce(np.add.outer, [np.array([0, 0, 1, 0])] * qubits).ravel()
    return empty._replace(
        pairing=np.arange(4**qubits, dtype=np.uint32).reshape((2,) * 2 * qubits).transpose(axes).ravel(),
        blocks=np.concatenate([block.ravel() for block in blocks]),
        shapes=np.array(shapes, np.int64).reshape(4, -1, 3),
        signs=np.where(times_y % 4 < 2, 1.0, -1.0),
        room=round(sizes.max()),
    )


def _there_and_back(matrix: Array) -> Array:
    return np.array([matrix, matrix.T], float, order="C")


def _with_terms(pipeline: Pipeline, weights: Array, ml_rates: Array) -> Pipeline:
    return pipeline._replace(
        weights=weights.astype(float),
        inverse_rates=np.divide(1, ml_rates, out=np.zeros(len(weights)), where=weights != 0),
        room=max(pipeline.room, len(weights)),
    )


def _is_uneven(data: CountData) -> Array:
    """For each setting, whether its total rate depends on the state. Random states tell, almost surely."""
    states = random_states(generator(0, "uneven"), 4, data.dimension, rank=1)
    totals = data.setting_sums(data.measurement.rates(states).T)
    return np.ptp(totals, axis=1) > ROUNDING * totals.max(axis=1)


def _ideal(measurement: Measurement) -> Measurement:
    return measurement.ideal if isinstance(measurement, ReadoutMeasurement) else measurement


def _single(field: Any) -> Any:
    return field.astype(np.float32) if isinstance(field, np.ndarray) and field.dtype == float else field
