"""Process tomography, simulated. The input comes first, and its state enters transposed."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from benchmarks.coverage.designs import POLARISATIONS
from benchmarks.gates.channels import Noisy, filtered
from inregion.arrays import Array
from inregion.data.drawing import drawn_counts
from inregion.data.model import CountData, projectors
from inregion.measurement.dense import DenseMeasurement
from inregion.measurement.product import ProductMeasurement
from inregion.measurement.readout import Calibration, ReadoutMeasurement
from inregion.paper.simulation.measurements import pauli_measurement
from inregion.spaces.process import ChannelSpace, ProcessSpace

MISREADINGS = np.array([[[0.98, 0.02], [0.06, 0.94]], [[0.97, 0.03], [0.08, 0.92]]])


def with_counts(design: CountData, choi: Array, shots: int, rng: np.random.Generator) -> CountData:
    each = np.full(design.setting.max() + 1, shots)
    return design.changed(counts=drawn_counts(design.setting, design.probabilities(choi), each, rng, 1)[0])


def _qubits(number: int) -> str:
    return f"{number} qubit{'s' * (number > 1)}"


@dataclass(frozen=True)
class Bases:
    """Each qubit starts in the first `inputs` of H, V, D, R, A and L, and is measured along X, Y and Z."""

    qubits: int
    inputs: int
    shots: int  # for each input and basis

    def __str__(self) -> str:
        return f"{_qubits(self.qubits)}, {self.inputs} inputs, {self.shots:,} shots"

    @property
    def levels(self) -> int:
        return 2**self.qubits

    @cached_property
    def empty(self) -> CountData:
        outputs = pauli_measurement(self.qubits).measurement
        inputs = [projectors(POLARISATIONS[: self.inputs].conj())] * self.qubits
        index = np.add.outer(6**self.qubits * np.arange(self.inputs**self.qubits), outputs.index).ravel()
        return CountData(
            ProductMeasurement([*inputs, *outputs.factors], index),
            np.zeros(len(index)),
            np.arange(len(index)) // self.levels,
            space=ChannelSpace.on([2] * self.qubits),
        )

    def experiment(self, rng: np.random.Generator, gate: Noisy) -> tuple[Noisy, CountData]:
        """What the counts are of, and the counts."""
        return gate, with_counts(self.empty, gate.choi, self.shots, rng)


@dataclass(frozen=True)
class Misread(Bases):
    """With 2% to 8% readout error, and a calibration of each qubit."""

    calibration_shots: int = 1000
    taken_as_exact: bool = False

    def __str__(self) -> str:
        control = ", taken as exact (control)" * self.taken_as_exact
        return f"{super().__str__()}, calibration of {self.calibration_shots:,}{control}"

    def experiment(self, rng: np.random.Generator, gate: Noisy) -> tuple[Noisy, CountData]:
        ideal, truth = self.empty.measurement, MISREADINGS[: self.qubits]
        apparatus = self.empty.changed(effects=ReadoutMeasurement(ideal, Calibration(list(truth))))
        tables = rng.multinomial(self.calibration_shots, truth) * (1e9 if self.taken_as_exact else 1.0)
        data = with_counts(apparatus, gate.choi, self.shots, rng)
        return gate, data.changed(effects=ReadoutMeasurement(ideal, Calibration(list(tables))))


@dataclass(frozen=True)
class Misprepared(Bases):
    """The input V of each qubit is tilted by 0.1 rad on the Bloch sphere, unknown to the analysis."""

    def __str__(self) -> str:
        return f"{super().__str__()}, one input tilted"

    def experiment(self, rng: np.random.Generator, gate: Noisy) -> tuple[Noisy, CountData]:
        ideal, kets = self.empty.measurement, POLARISATIONS[: self.inputs].conj()
        kets[1] = np.sin(0.05), np.cos(0.05)
        tilted = replace(ideal, factors=[projectors(kets)] * self.qubits + ideal.factors[self.qubits :])
        data = with_counts(self.empty.changed(effects=tilted), gate.choi, self.shots, rng)
        return gate, data.changed(effects=ideal)


@dataclass(frozen=True)
class Lossy:
    """Photons in H, V, D and R on both sides, at one rate, of which some inputs lose 40% more than others."""

    qubits: int
    mean: int  # counts for each input and projector

    def __str__(self) -> str:
        return f"{_qubits(self.qubits)}, lossy, {self.mean:,} counts a projector"

    @property
    def levels(self) -> int:
        return 2**self.qubits

    def experiment(self, rng: np.random.Generator, gate: Noisy) -> tuple[Noisy, CountData]:
        sides = [projectors(POLARISATIONS[:4].conj())] * self.qubits + [
            projectors(POLARISATIONS[:4])
        ] * self.qubits
        measurement, gate = ProductMeasurement(sides, np.arange(16**self.qubits)), filtered(gate, 0.6)
        rates = measurement.rates(gate.choi).clip(min=0)
        counts = rng.poisson(self.mean * rates / rates.mean()).astype(float)
        space = ProcessSpace.on([2] * self.qubits)
        return gate, CountData(measurement, counts, np.zeros(len(counts), int), space=space)


@dataclass(frozen=True)
class Qutrit:
    """The twelve states of four mutually unbiased bases, as the inputs and as the outcomes."""

    shots: int
    levels = 3

    def __str__(self) -> str:
        return f"1 qutrit, 12 inputs, {self.shots:,} shots"

    def experiment(self, rng: np.random.Generator, gate: Noisy) -> tuple[Noisy, CountData]:
        basis, outcome, level = np.ogrid[:3, :3, :3]
        unbiased = np.exp(2j * np.pi / 3 * (basis * level**2 + outcome * level)) / np.sqrt(3)
        states = projectors(np.vstack([np.eye(3), *unbiased]))
        effects = np.array([np.kron(given.T, found) for given in states for found in states])
        empty = CountData(
            DenseMeasurement(effects), np.zeros(144), np.arange(144) // 3, space=ChannelSpace.on([3])
        )
        return gate, with_counts(empty, gate.choi, self.shots, rng)


Design = Bases | Lossy | Qutrit
