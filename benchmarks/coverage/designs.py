"""Experiments to simulate: what is measured, and how the apparatus differs from its description."""

from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
import pandas as pd

from inregion import load
from inregion.arrays import Array
from inregion.data.model import CountData, projectors
from inregion.measurement.product import ProductMeasurement
from inregion.measurement.readout import Calibration, ReadoutMeasurement
from inregion.paper.simulation.measurements import measured, pauli_measurement
from inregion.paper.simulation.symmetric import mub_kets
from inregion.spaces.space import Space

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
class Qutrits:
    """Two qutrits, each in its four mutually unbiased bases."""

    shots: int  # a pair of bases
    qubits = 0

    def __str__(self) -> str:
        return f"two qutrits, {self.shots:,} shots"

    def counts(self, rng: np.random.Generator, state: Array) -> CountData:
        return measured(rng, _qutrit_measurement(), state, self.shots)


@cache
def _qutrit_measurement() -> CountData:
    kets = np.concatenate([np.kron(*bases) for bases in product(mub_kets(3), repeat=2)])
    return CountData(projectors(kets), np.zeros(len(kets)), np.arange(len(kets)) // 9, space=Space((3, 3)))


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


@dataclass(frozen=True)
class InRounds:
    """Two photons, measured several times over, and read from a table as a user's would be."""

    each: int  # polarisations a photon; zero for Pauli bases
    rounds: int
    rate_error: float = 0.0  # standard deviation of each count's relative rate
    dimming: float = 0.0  # of the source, from the first round to the last
    pooled: bool = False
    qubits = 2
    rate = 5000  # pairs a basis, in the first round

    def __str__(self) -> str:
        measured = f"{self.each**2} projectors" if self.each else "Pauli bases"
        faults = [f"rates off by {self.rate_error:.0%}"] * (self.rate_error > 0)
        faults += [f"source dims by {self.dimming:.0%}"] * (self.dimming > 0)
        return ", ".join([f"{self.rounds} × {measured}", *faults])

    def counts(self, rng: np.random.Generator, state: Array) -> CountData:
        table, rates = table_of(self.each, state)
        brightness = self.rate * np.linspace(1, 1 - self.dimming, self.rounds)[:, None]
        counts = rng.poisson(brightness * rates * rng.normal(1, self.rate_error, (self.rounds, len(rates))))
        rounds = pd.concat(table.assign(round=number, counts=each) for number, each in enumerate(counts))
        return load(rounds.reset_index(drop=True), pool="round" if self.pooled else None)


@dataclass(frozen=True)
class Accidentals:
    """Two photons with stray counts, whose mean is known, or else counted once for each outcome."""

    each: int  # polarisations a photon; zero for Pauli bases
    mean: float
    counted: bool = True
    taken_as_known: bool = False
    qubits = 2
    rate = 1000  # pairs a basis

    def __str__(self) -> str:
        measured = f"{self.each**2} projectors" if self.each else "Pauli bases"
        return f"{measured}, {'counted' if self.counted else 'known'} background of {self.mean:g}"

    def counts(self, rng: np.random.Generator, state: Array) -> CountData:
        table, rates = table_of(self.each, state)
        stray = rng.poisson(self.mean, len(rates)) if self.counted else self.mean
        counts = rng.poisson(self.rate * rates + self.mean)
        return load(table.assign(counts=counts, accidentals=stray + 1e-6 * self.taken_as_known))


def table_of(each: int, state: Array) -> tuple[pd.DataFrame, Array]:
    """The columns that name the outcomes, in `each` polarisations or else in Pauli bases, and their rates."""
    qubits = len(state).bit_length() - 1

    def words(letters: str) -> list[str]:
        return ["".join(word) for word in product(letters, repeat=qubits)]

    if not each:
        table = pd.DataFrame(product(words("XYZ"), words("01")), columns=["basis", "outcome"])
        return table, _pauli_measurement(qubits).probabilities(state)
    measurement = ProductMeasurement([projectors(POLARISATIONS[:each])] * qubits, np.arange(each**qubits))
    return pd.DataFrame({"projector": words("HVDRAL"[:each])}), measurement.rates(state).clip(min=0)


Design = Pauli | Qutrits | Projectors | Misread | InRounds | Accidentals
