"""The errors of differences against their scatter over repeats, and how often their intervals hold.

The ratios are the mean error over the standard deviation of the estimates. The control adds the errors of the
two sources in quadrature, as if each had a calibration of its own. The test of fit is left out, since it
costs more than all the rest and can only widen an interval.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from benchmarks.coverage.states import decayed, dephased, ghz, lopsided, rotated, white
from benchmarks.gates import channels
from benchmarks.gates.designs import Bases
from benchmarks.tools import header, row
from inregion.analysis.question import question
from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.error_bars.bars import ErrorBars
from inregion.error_bars.difference import Difference, share_calibration
from inregion.estimation.estimate import estimate
from inregion.measurement.readout import Calibration, ReadoutMeasurement
from inregion.paper.simulation.measurements import measured, pauli_measurement
from inregion.seeds import generator

RUNS = 300
MISREADINGS = np.array(
    [[[0.98, 0.02], [0.06, 0.94]], [[0.97, 0.03], [0.08, 0.92]], [[0.99, 0.01], [0.04, 0.96]]]
)
ROUNDING = 1e-7


@dataclass(frozen=True)
class Pair:
    """Two experiments, with 1% to 8% readout error if they have a calibration."""

    name: str
    a: Array
    b: Array
    target: Array  # a state, or the unitary of a gate
    shots: int  # for each basis
    calibration_shots: int = 0  # for each prepared state
    joint: bool = False
    shared: bool = True

    def __str__(self) -> str:
        kind = f"{'one' if self.shared else 'separate'}{' joint' * self.joint} of {self.calibration_shots:,}"
        return f"{self.name} | {self.shots:,} | {kind if self.calibration_shots else 'none'}"

    @property
    def is_gate(self) -> bool:
        return len(self.a) > len(self.target)

    def counts(self, rng: np.random.Generator) -> list[CountData]:
        qubits = len(self.target).bit_length() - 1
        ideal = Bases(qubits, 4, self.shots).empty if self.is_gate else pauli_measurement(qubits)
        if not self.calibration_shots:
            return [measured(rng, ideal, state, self.shots) for state in (self.a, self.b)]
        truth = [np.kron(*MISREADINGS[:2])] if self.joint else list(MISREADINGS[:qubits])
        apparatus = ideal.changed(effects=ReadoutMeasurement(ideal.measurement, Calibration(truth)))
        tables = [[rng.multinomial(self.calibration_shots, each) * 1.0 for each in truth] for _ in "ab"]
        return [
            measured(rng, apparatus, state, self.shots).changed(
                effects=ReadoutMeasurement(ideal.measurement, Calibration(tables[0] if self.shared else own))
            )
            for state, own in zip((self.a, self.b), tables, strict=True)
        ]


def trials(pair: Pair, runs: int, names: Sequence[str]) -> pd.DataFrame:
    """A row for each run and quantity."""
    rng, rows = generator(0, "compare", str(pair)), []
    aim = {"gate" if pair.is_gate else "target": pair.target}
    for _ in range(runs):
        both = pair.counts(rng)
        bars = [ErrorBars(data, estimate(data).state, None, rng) for data in both]
        for quantity in question(both[0].space, quantities=list(names), **aim).quantities:
            if quantity.name in names:
                a, b = (each.of(quantity).bracket for each in bars)
                found, truth = (
                    Difference(a, b, share_calibration(*both)),
                    quantity.value(pair.b) - quantity.value(pair.a),
                )
                lower, upper = found.interval(0.95)
                rows.append(
                    {
                        "quantity": quantity.name,
                        "estimate": found.estimate,
                        "error": found.error,
                        "control": float(np.hypot(a.error, b.error)),
                        "held": lower - ROUNDING <= truth <= upper + ROUNDING,
                    }
                )
    return pd.DataFrame(rows)


def _bell(name: str, first: float, second: float, *design: int, **kind: bool) -> Pair:
    return Pair(f"Bell, {name}", white(ghz(2), first), white(ghz(2), second), ghz(2), *design, **kind)


def _gates() -> Pair:
    before, after = (channels.depolarised(channels.lopsided(2), noise).choi for noise in (0.06, 0.03))
    return Pair("a gate on one qubit, 6% → 3% white", before, after, channels.lopsided(2), 10_000, 2000)


OF_STATES = ("fidelity", "purity", "negativity", "concurrence", "tangle")
CASES: list[tuple[Pair, Sequence[str]]] = [
    (_bell("5% → 2% white", 0.05, 0.02, 10_000, 2000, joint=True), OF_STATES),
    (_bell("5% → 2% white", 0.05, 0.02, 10_000, 300), OF_STATES),
    (_bell("10% white twice", 0.1, 0.1, 100_000, 1000), OF_STATES),
    (_bell("1% → 0.1% white", 0.01, 0.001, 30_000, 1000), OF_STATES),
    (_bell("separable → 40% white", 0.7, 0.4, 100_000, 300), OF_STATES),
    (
        Pair("Bell, dephased → rotated", dephased(ghz(2), 0.05), rotated(ghz(2), 0.2), ghz(2), 3000, 1000),
        OF_STATES,
    ),
    (
        Pair(
            "asymmetric, decayed → white",
            decayed(lopsided(2), 0.1),
            white(lopsided(2), 0.05),
            lopsided(2),
            10_000,
            1000,
        ),
        OF_STATES,
    ),
    (
        Pair("GHZ of three, decayed → white", decayed(ghz(3), 0.05), white(ghz(3), 0.03), ghz(3), 3000, 1000),
        OF_STATES[:3],
    ),
    (_gates(), ("process_fidelity", "unitarity")),
    (_bell("5% → 2% white", 0.05, 0.02, 10_000, 2000, shared=False), OF_STATES),
    (_bell("5% → 0.5% white", 0.05, 0.005, 100), OF_STATES),
    (_bell("2% white twice", 0.02, 0.02, 1000), OF_STATES),
]


def run(cases: Sequence[tuple[Pair, Sequence[str]]] = CASES, runs: int = RUNS) -> None:
    print(f"Each row has {runs} runs, so a ratio is uncertain by {(2 * runs) ** -0.5:.0%}.\n")
    header(
        "a → b",
        "shots a basis",
        "calibration",
        "quantity",
        "scatter",
        "error / scatter",
        "control",
        "95% held",
    )
    for pair, names in cases:
        for name, found in trials(pair, runs, names).groupby("quantity", sort=False):
            scatter = found["estimate"].std()
            ratios = (f"{found[column].mean() / scatter:.2f}" for column in ("error", "control"))
            row(pair, name, f"{scatter:.2g}", *ratios, f"{found['held'].mean():.3f}")
