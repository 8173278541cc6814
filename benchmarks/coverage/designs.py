"""Experiments to simulate: what is measured, and how the apparatus differs from its description."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData, projectors
from inregion.measurement.product import ProductMeasurement
from inregion.measurement.readout import Calibration, ReadoutMeasurement
from inregion.paper.simulation.measurements import measured, pauli_measurement

# H, V, D, R, A, L
POLARISATIONS = np.array([[1, 0], [0, 1], [1, 1], [1, 1j], [1, -1], [1, -1j]]) / np.sqrt(
    [[1], [1]] + [[2]] * 4
)

_pauli_measurement = cache(pauli_measurement)


@dataclass(frozen=True)
class Pauli:
    qubits: int
    shots: int  # a basis

    def __str__(self) -> str:
        return f"Pauli, {self.qubits} qubits, {self.shots:,} shots"

    def counts(self, rng: np.random.Generator, state: Array) -> CountData:
        return measured(rng, _pauli_measurement(self.qubits), state, self.shots)


@dataclass(frozen=True)
class Projectors:
    """Two photons, one projector at a time, at a rate that the analysis does not know."""

    each: int  # polarisations a photon
    copies: int  # mean total count
    rate_error: float = 0.0  # standard deviation of each projector's relative rate
    qubits = 2

    def __str__(self) -> str:
        fault = f", rates off by {self.rate_error:.0%}" if self.rate_error else ""
        return f"{self.each**2} projectors, {self.copies:,} counts{fault}"

    def counts(self, rng: np.random.Generator, state: Array) -> CountData:
        measurement = ProductMeasurement(
            [projectors(POLARISATIONS[: self.each])] * 2, np.arange(self.each**2)
        )
        rates = measurement.rates(state).clip(min=0)
        means = self.copies * rates / rates.sum() * rng.normal(1, self.rate_error, len(rates))
        return CountData(measurement, rng.poisson(means).astype(float), np.zeros(len(rates), int))


@dataclass(frozen=True)
class Misread:
    """Pauli bases with 2% to 8% readout error, and a calibration of it."""

    shots: int  # a basis
    calibration_shots: int  # a prepared state
    joint: bool  # one table, or one for each qubit
    taken_as_exact: bool = False
    qubits = 2

    def __str__(self) -> str:
        tables = "joint" if self.joint else "per qubit"
        return f"{self.shots:,} shots, calibration of {self.calibration_shots:,}, {tables}"

    def counts(self, rng: np.random.Generator, state: Array) -> CountData:
        ideal = _pauli_measurement(self.qubits)
        truth = [np.array([[0.98, 0.02], [0.06, 0.94]]), np.array([[0.97, 0.03], [0.08, 0.92]])]
        truth = [np.kron(*truth)] if self.joint else truth
        apparatus = ideal.changed(effects=ReadoutMeasurement(ideal.measurement, Calibration(truth)))
        tables = [rng.multinomial(self.calibration_shots, each) * 1.0 for each in truth]
        calibration = Calibration([table * 1e9 for table in tables] if self.taken_as_exact else tables)
        data = measured(rng, apparatus, state, self.shots)
        return data.changed(effects=ReadoutMeasurement(ideal.measurement, calibration))


Design = Pauli | Projectors | Misread
