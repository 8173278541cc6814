"""How much of a state the counts determine."""

from math import prod
from weakref import WeakKeyDictionary

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.limits import MAX_DIMENSION
from inregion.measurement.pauli import from_paulis, to_paulis
from inregion.measurement.product import ProductMeasurement
from inregion.measurement.readout import ReadoutMeasurement

_NEGLIGIBLE = 1e-12
_HELD_RATES = 2**22
_PROBE_STEPS = 300
_KNOWN: WeakKeyDictionary[CountData, int] = WeakKeyDictionary()  # it can take seconds, and several ask


def dimensions_spanned(data: CountData) -> int:
    """Those that the space fixes, plus the rank at I/D of the Jacobian of the probabilities: D² at most.

    Row j is proportional to E_j / tr E_j − G_s / tr G_s. A setting without counts says nothing.
    """
    if data not in _KNOWN:
        _KNOWN[data] = _spanned(data)
    return _KNOWN[data]


def _spanned(data: CountData) -> int:
    measurement = data.measurement
    if isinstance(measurement, ReadoutMeasurement) and all(
        np.linalg.matrix_rank(matrix) == len(matrix) for matrix in measurement.calibration.matrices
    ):
        return _spanned(data.changed(effects=measurement.ideal))
    if isinstance(measurement, ProductMeasurement) and (
        spanned := _of_pauli_strings(data) or _of_whole_grid(data, measurement)
    ):
        return spanned
    return _of_any(data) if data.dimension <= MAX_DIMENSION else _if_complete(data)


def _gram(data: CountData, operators: Array) -> Array:
    """Jᵀ J applied to matrices (n, D, D)."""
    traces, rates = data.measurement.traces, data.measurement.rates(operators)
    totals = data.over_settings(traces)
    rows = (rates / traces - data.over_settings(rates) / totals) * (data.shots > 0)
    return data.measurement.weighted_sum(rows / traces - data.over_settings(rows) / totals)


def _of_any(data: CountData) -> int:
    space, step = data.space, max(1, _HELD_RATES // len(data.counts))
    blocks = (space.changes(slice(start, start + step)) for start in range(0, space.parameters, step))
    squares = np.linalg.eigvalsh(np.vstack([space.coordinates(_gram(data, block)) for block in blocks]))
    return space.fixed + int((squares > _NEGLIGIBLE * max(1.0, squares[-1])).sum())


def _of_pauli_strings(data: CountData) -> int | None:
    """If Jᵀ J is diagonal in the Pauli strings, as in Pauli bases, two probes show it and its diagonal."""
    probes = np.random.default_rng(0).uniform(1, 2, (2, data.dimension**2))
    free = np.ones(data.dimension**2, bool)
    free[data.space.fixed_strings] = False
    first, second = (to_paulis(_gram(data, from_paulis(free * probes))) / probes)[:, free]
    rounding = 1e-10 * max(1.0, first.max())
    return (
        data.space.fixed + int((first > rounding).sum()) if np.abs(first - second).max() <= rounding else None
    )


def _of_whole_grid(data: CountData, measurement: ProductMeasurement) -> int | None:
    """Where every combination of the qubits' effects was counted, the qubits' own ranks multiply."""
    if not np.bincount(measurement.index[data.shots > 0], minlength=prod(measurement.grid)).all():
        return None
    space = data.space
    probe = space.change(np.random.default_rng(0).uniform(1, 2, space.parameters))
    means = data.setting_sums(measurement.rates(probe)) / data.setting_sums(measurement.traces)
    if np.ptp(means) > 1e-9 or measurement.offset is not None:  # unknown rates, or a background, interfere
        return None
    ranks = [int(np.linalg.matrix_rank(table, rtol=1e-6)) for table in measurement.tables]
    inputs = ranks[: space.fixed.bit_length() // 2]  # of a channel; what they span alone was known anyway
    return space.fixed + prod(ranks) - prod(inputs)


def _if_complete(data: CountData) -> int:
    """Where the rank is too costly: a random matrix lies in the range of Jᵀ J only if every matrix does."""
    from scipy.sparse.linalg import LinearOperator, minres

    size = data.space.parameters

    def gram(coordinates: Array) -> Array:
        return data.space.coordinates(_gram(data, data.space.change(coordinates.ravel())))

    probe = np.random.default_rng(0).choice([-1.0, 1.0], size) * np.linspace(1, 2, size)
    solution, _ = minres(
        LinearOperator((size, size), gram, dtype=float), probe, rtol=1e-14, maxiter=_PROBE_STEPS
    )
    if np.linalg.norm(gram(solution) - probe) > 1e-3:
        raise InputError(
            "the measurement is not informationally complete, or barely so, and beyond five qubits that is "
            "handled for Pauli bases only; add the missing bases, or keep fewer qubits with qubits (--qubits)"
            if data.space.system is data.space
            else "the inputs and the measurements are not informationally complete, or barely so, and at "
            "three qubits that is handled only if every input was measured in every basis; add the others"
        )
    return data.dimension**2
