"""Plans that are filled in with simulated counts, and read as a user's table would be."""

import warnings
from collections.abc import Callable, Mapping
from functools import cache
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.compare import MISREADINGS
from benchmarks.coverage.states import DEVICES, Prepared, ghz, w_state, white
from benchmarks.tools import header, row, timed
from inregion import load, plan
from inregion.analysis.examination import examine
from inregion.analysis.question import question
from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.error_bars.allocation import Planner
from inregion.error_bars.bars import ErrorBars
from inregion.estimation.estimate import estimate
from inregion.estimation.problem import Problem
from inregion.measurement.readout import Calibration, ReadoutMeasurement
from inregion.paper.simulation.measurements import measured, pauli_measurement
from inregion.quantities.fidelity import fidelity_to
from inregion.seeds import generator

STATES = (
    "GHZ, 0.1% white",
    "GHZ, 2% white",
    "W, decayed",
    "GHZ, rotated",
    "asymmetric, decayed",
    "GHZ, half mixed",
)
RUNS = {2: 100, 3: 100, 4: 25, 5: 8}
PILOTS, PILOT_SHOTS = 20, (100, 1000)
DRIFT, DRIFT_RUNS = 0.5, 100  # radians

_pauli_measurement = cache(pauli_measurement)


def run() -> None:
    for section in (from_the_true_state, from_a_pilot, other_errors, drift, savings, seconds):
        print(f"\n{section.__doc__}\n")
        section()


def chances(table: pd.DataFrame, state: Array) -> Array:
    """(rows, outcomes)."""
    qubits = len(table["basis"].iloc[0])
    bases = pd.Index(map("".join, product("XYZ", repeat=qubits))).get_indexer(table["basis"])
    return _pauli_measurement(qubits).probabilities(state).reshape(3**qubits, -1)[bases]


def filled(table: pd.DataFrame, probabilities: Array, rng: np.random.Generator) -> pd.DataFrame:
    outcomes = list(map("".join, product("01", repeat=len(table["basis"].iloc[0]))))
    return table.join(pd.DataFrame(rng.multinomial(table["shots"], probabilities), table.index, outcomes))


def outcome(
    data: CountData, prepared: Prepared, rng: np.random.Generator, name: str = "fidelity"
) -> list[float]:
    """The error, the deviation, and whether the 95% interval held. The test of fit is left out."""
    asked = question(data.space, target=prepared.target, quantities=[name]).quantities
    (quantity,) = (each for each in asked if each.name == name)
    found, truth = (
        ErrorBars(data, estimate(data).state, None, rng).of(quantity).bracket,
        quantity.value(prepared.state),
    )
    lower, upper = found.interval(0.95)
    return [found.error, found.estimate - truth, lower <= truth <= upper]


def repeats(
    table: pd.DataFrame, prepared: Prepared, runs: int, rng: np.random.Generator, name: str = "fidelity"
) -> Array:
    """(3, runs)."""
    probabilities = chances(table, prepared.state)
    return np.transpose(
        [outcome(load(filled(table, probabilities, rng)), prepared, rng, name) for _ in range(runs)]
    )


def from_the_true_state(runs: Mapping[int, int] = RUNS) -> None:
    """From the true state: the median error and the scatter of the fidelity, over the wanted error."""
    header("qubits", "state", "wanted error", "shots", "runs", "error", "scatter", "95% held")
    for qubits, name in product(runs, STATES):
        for error in (0.002, 0.01) if qubits == 2 else (0.002,):
            rng = generator(0, "plan", qubits, name, str(error))
            prepared = DEVICES[name](qubits, rng)
            table = plan(prepared.state, target=prepared.target, error=error)
            errors, deviations, held = repeats(table, prepared, runs[qubits], rng)
            found = np.median(errors) / error, deviations.std(ddof=1) / error, held.mean()
            row(
                qubits,
                name,
                error,
                f"{table['shots'].sum():,}",
                runs[qubits],
                *(f"{each:.2f}" for each in found),
            )


def from_a_pilot(error: float = 0.002) -> None:
    """From noisy pilots: each plan's median error in five runs, over the wanted 0.002."""
    header(
        "qubits",
        "state",
        "pilot's shots a basis",
        "pilots",
        "median",
        "range",
        "within 20%",
        "warned",
        "neither",
    )
    for qubits, name, shots in product((2, 3), STATES, PILOT_SHOTS):
        rng, ratios, warned = generator(0, "pilot", qubits, name, shots), [], []
        prepared = DEVICES[name](qubits, rng)
        for seed in range(PILOTS):
            pilot = measured(rng, _pauli_measurement(qubits), prepared.state, shots)
            with warnings.catch_warnings(action="ignore"):
                table = plan(pilot, target=prepared.target, error=error, seed=seed)
            ratios.append(np.median(repeats(table, prepared, 5, rng)[0]) / error)
            warned.append(bool(table.attrs["warnings"]))
        is_close = np.abs(np.array(ratios) - 1) <= 0.2
        spread = f"{np.median(ratios):.2f}", f"{min(ratios):.2f} to {max(ratios):.2f}"
        row(
            qubits,
            name,
            f"{shots:,}",
            PILOTS,
            *spread,
            is_close.sum(),
            sum(warned),
            (~is_close & ~np.array(warned)).sum(),
        )


def misread(state: Array, shots: Array | int, tables: list[Array], rng: np.random.Generator) -> CountData:
    """Of two qubits, corrected with the `tables` of a calibration."""
    ideal = _pauli_measurement(2)
    true, counted = (
        ReadoutMeasurement(ideal.measurement, Calibration(list(each))) for each in (MISREADINGS[:2], tables)
    )
    return measured(rng, ideal.changed(effects=true), state, shots).changed(effects=counted)


def other_errors(error: float = 0.005, runs: int = 40) -> None:
    """Nonlinear quantities, and a calibration: the median error over the wanted 0.005, at two qubits."""
    header("state", "planned for", "shots", "runs", "error")
    for name in STATES[1:5]:
        rng = generator(0, "other errors", name)
        prepared = DEVICES[name](2, rng)
        for quantity in ("purity", "concurrence"):
            table = plan(prepared.state, quantities=[quantity], error=error)
            errors = repeats(table, prepared, runs, rng, quantity)[0]
            row(name, quantity, f"{table['shots'].sum():,}", runs, f"{np.median(errors) / error:.2f}")
        tables = list(rng.multinomial(20_000, MISREADINGS[:2]) * 1.0)
        table = plan(misread(prepared.state, 1000, tables, rng), target=prepared.target, error=error)
        shots = table.groupby("basis")["shots"].sum().to_numpy()
        errors = [outcome(misread(prepared.state, shots, tables, rng), prepared, rng)[0] for _ in range(runs)]
        row(
            name,
            "fidelity, from a calibrated pilot",
            f"{shots.sum():,}",
            runs,
            f"{np.median(errors) / error:.2f}",
        )


def holds_under_drift(table: pd.DataFrame, durations: Array, rng: np.random.Generator) -> bool:
    """Whether the interval, with its scale factor, holds the mean fidelity over the time."""
    qubits, ends = len(table["basis"].iloc[0]), DRIFT * np.cumsum([0, *durations]) / np.sum(durations)
    coherences = np.diff(np.exp(1j * ends)) / (1j * np.diff(ends))  # the mean over each row's time
    zero, quarter, half = (chances(table, white(ghz(qubits, phase), 0.02)) for phase in (0, np.pi / 2, np.pi))
    mean = (zero + half) / 2
    probabilities = (
        mean + coherences.real[:, None] * (zero - mean) + coherences.imag[:, None] * (quarter - mean)
    )
    data = load(filled(table, probabilities, rng))
    bars = examine(Problem(data, estimate(data)), 0).bars
    lower, upper = bars.of(fidelity_to(data.space, ghz(qubits))).bracket.interval(0.95)
    return lower <= 0.98 * (1 + np.sin(DRIFT) / DRIFT) / 2 + 0.02 / 2**qubits <= upper


def drift() -> None:
    """Intervals that held the mean fidelity of a GHZ state with 2% noise, whose phase drifts by 0.5 rad."""
    header("qubits", "wanted error", "rounds", "time goes by", "runs", "held")
    cases = [
        (3, 0.002, 5, "shots"),
        (3, 0.002, 5, "rows"),
        (2, 0.002, 5, "shots"),
        (3, 0.0005, 5, "shots"),
        (3, 0.0005, 20, "shots"),
        (3, 0.002, 1, "shots"),
    ]
    for qubits, error, rounds, clock in cases:
        rng, held = generator(0, "planned drift", qubits, str(error), rounds, clock), 0
        for seed in range(DRIFT_RUNS):
            table = plan(white(ghz(qubits), 0.02), target="GHZ", error=error, rounds=rounds, seed=seed)
            held += holds_under_drift(table, table["shots"] if clock == "shots" else np.ones(len(table)), rng)
        row(qubits, error, f"{rounds}{' (control)' * (rounds == 1)}", clock, DRIFT_RUNS, held)


def even_shots(state: Array, target: Array, error: float) -> int:
    design = _pauli_measurement(len(state).bit_length() - 1)
    planner = Planner(design, state, [fidelity_to(design.space, target)], 5, generator(0, "even"))
    return 5 * int(planner.with_even_share(error, 1).shots.sum())


def savings(error: float = 0.002) -> None:
    """The shots for an error of 0.002 with 2% white noise, against an even split."""
    header("state", "qubits", "planned", "even split", "ratio")
    aims: dict[str, Callable[[int], Array]] = {"GHZ": ghz, "W": w_state}
    for (name, aim), qubits in product(aims.items(), range(2, 6)):
        state = white(aim(qubits), 0.02)
        planned, even = (
            plan(state, target=name, error=error)["shots"].sum(),
            even_shots(state, aim(qubits), error),
        )
        row(name, qubits, f"{planned:,}", f"{even:,}", f"{planned / even:.2f}")


def seconds() -> None:
    """CPU seconds, once imported, for a GHZ state with 2% noise. The pilot has 1,000 shots a basis."""
    header("qubits", "fidelity, from the state", "fidelity, from a pilot", "purity, from the state")

    def cost(source: Any, **wanted: Any) -> str:
        with warnings.catch_warnings(action="ignore"):
            return f"{timed(lambda: plan(source, **wanted))[1]:.1f}"

    for qubits in range(2, 7):
        state = white(ghz(qubits), 0.02)
        pilot = measured(generator(0, "seconds"), _pauli_measurement(qubits), state, 1000)
        fidelity = {"target": "GHZ", "error": 0.002}
        row(
            qubits,
            cost(state, **fidelity),
            cost(pilot, **fidelity),
            cost(state, quantities=["purity"], error=0.005),
        )
