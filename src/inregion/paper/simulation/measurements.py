"""Measurements to simulate, and their counts."""

from pathlib import Path

import numpy as np

from inregion.arrays import Array
from inregion.data.drawing import drawn_counts
from inregion.data.model import CountData, projectors
from inregion.data.span import dimensions_spanned
from inregion.errors import InputError
from inregion.measurement.product import ProductMeasurement
from inregion.paper.simulation.design import SQUARE_ROOT, Design
from inregion.paper.simulation.symmetric import mub_kets, sic_kets
from inregion.spaces.basis import adjoint
from inregion.spaces.random import complex_normal
from inregion.spaces.space import Space

# Rows are the +1 and the −1 eigenstate.
PAULI_BASES = {
    "X": np.array([[1, 1], [1, -1]]) / np.sqrt(2),
    "Y": np.array([[1, 1j], [1, -1j]]) / np.sqrt(2),
    "Z": np.eye(2),
}


def fixed_measurement(design: Design) -> CountData | None:
    """The design's measurement without counts, or None if it is drawn at random."""
    dimension = design.dimension
    if design.measurement == SQUARE_ROOT:
        return None
    if design.measurement == "pauli":
        return pauli_measurement(Space.of_dimension(dimension).qubits)
    if design.measurement == "sic":
        return _of_kets(sic_kets(dimension)[None] / np.sqrt(dimension))
    if design.measurement == "mub":
        return _of_kets(mub_kets(dimension))
    return _from_file(Path(design.measurement), dimension)


def square_root_measurement(rng: np.random.Generator, dimension: int, outcomes: int) -> CountData:
    """S^-½ |k⟩⟨k| S^-½ for random kets k, where S is the sum of their projectors. It has no counts yet."""
    kets = complex_normal(rng, dimension, outcomes)
    values, vectors = np.linalg.eigh(kets @ adjoint(kets))
    kets = (vectors / np.sqrt(values)) @ adjoint(vectors) @ kets
    return _of_kets(kets.T[None])


def pauli_measurement(qubits: int) -> CountData:
    """All 3ⁿ products of Pauli bases, one setting each. It has no counts yet."""
    factors = projectors(np.concatenate(list(PAULI_BASES.values())))
    bases_first = [*range(0, 2 * qubits, 2), *range(1, 2 * qubits, 2)]
    index = np.arange(6**qubits).reshape((3, 2) * qubits).transpose(bases_first).ravel()
    measurement = ProductMeasurement([factors] * qubits, index)
    return CountData(measurement, np.zeros(len(index)), np.arange(len(index)) // 2**qubits)


def measured(
    rng: np.random.Generator, measurement: CountData, state: Array, copies: int | Array
) -> CountData:
    """The measurement with multinomial counts of `copies` copies in each setting."""
    shots, probabilities = np.full(measurement.setting.max() + 1, copies), measurement.probabilities(state)
    if not measurement.setting_sums(probabilities).all():
        raise InputError("one setting of the measurement never detects the true state; add white_noise")
    return measurement.changed(counts=drawn_counts(measurement.setting, probabilities, shots, rng, 1)[0])


def shared_between_settings(
    rng: np.random.Generator, measurement: CountData, state: Array, copies: int
) -> CountData:
    """The same for `copies` in all. The first settings get one more, where they do not divide evenly."""
    settings = measurement.setting.max() + 1
    return measured(rng, measurement, state, copies // settings + (np.arange(settings) < copies % settings))


def _of_kets(kets: Array) -> CountData:
    """From (settings, outcomes of each, D)."""
    setting = np.arange(len(kets)).repeat(kets.shape[1])
    return CountData(projectors(kets.reshape(len(setting), -1)), np.zeros(len(setting)), setting)


def _from_file(path: Path, dimension: int) -> CountData:
    from inregion.readers.explicit.measurement_file import (
        read_measurement,
    )  # slow to import, and seldom needed

    data = read_measurement(path)
    if data.dimension != dimension:
        raise InputError(
            f"{path} has effects of dimension {data.dimension}, and not {dimension}; change `dimension`"
        )
    if (spanned := dimensions_spanned(data)) < dimension**2:
        raise InputError(
            f"{path} is not informationally complete: it spans {spanned} of {dimension**2} dimensions, and "
            "regions need all of them; add further effects"
        )
    return data
