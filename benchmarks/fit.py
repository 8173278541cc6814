"""The test of fit in Pauli bases: its p-values for good counts, and its power against jitter and drift.

Targets: a median p from 0.35 to 0.65, at most 2% of good sets rejected, and no less power than G alone at the
1% level, which was the whole test of release 1.1.0 up to five qubits. Beyond, its test was today's.
"""

from collections.abc import Iterable

import numpy as np

from benchmarks.cases import ghz_state
from benchmarks.tools import header, row
from inregion.arrays import Array
from inregion.data.model import CountData, projectors
from inregion.estimation.estimate import estimate
from inregion.estimation.fit import LEVEL, goodness_of_fit
from inregion.estimation.problem import Problem
from inregion.paper.simulation.measurements import drawn_counts, pauli_measurement
from inregion.seeds import generator
from inregion.spaces.random import random_states

SHOTS = (100, 3000)
GOOD_SETS = {2: 300, 3: 200, 4: 80, 5: 25, 6: 25}  # of each state, at each number of shots
BAD_SETS = {2: 100, 3: 60, 4: 20, 5: 5}
JITTER = {2: 2.0, 3: 1.4, 4: 1.1, 5: 1.0}  # over √shots; about half the sets are then rejected
DRIFTING_SETS = {6: 4, 7: 1}


def states(qubits: int) -> dict[str, Array]:
    levels = np.arange(2**qubits)
    w_state = projectors(np.bitwise_count(levels) == 1) / qubits
    return {
        "GHZ, pure": ghz_state(qubits),
        "random, pure": random_states(generator(0, "fit state"), 1, len(levels), 1)[0],
        "W, 5% white": 0.95 * w_state + 0.05 * np.eye(len(levels)) / len(levels),
        "GHZ, half mixed": ghz_state(qubits, 0.5),
    }


def jittering(rng: np.random.Generator, state: Array, shots: int, jitter: float = 0.0) -> CountData:
    """The rate of each outcome is off by a random share, whose standard deviation is `jitter`."""
    design = pauli_measurement(len(state).bit_length() - 1)
    rates = design.probabilities(state) * np.exp(jitter * rng.standard_normal(len(design.counts)))
    return _drawn(rng, design, rates / design.over_settings(rates), shots)


def drifting(rng: np.random.Generator, state: Array, decay: float, shots: int = 100) -> CountData:
    """Each qubit's chance to decay before readout grows from zero, basis after basis, to `decay`."""
    qubits = len(state).bit_length() - 1
    design = pauli_measurement(qubits)
    chances = design.probabilities(state).reshape(3**qubits, -1)
    lost = np.linspace(0, decay, 3**qubits)[:, None, None]
    for qubit in range(qubits):
        by_bit = chances.reshape(3**qubits, 2**qubit, 2, -1)
        by_bit[:, :, 0] += lost * by_bit[:, :, 1]
        by_bit[:, :, 1] *= 1 - lost
    return _drawn(rng, design, chances.ravel(), shots)


def fit_of(data: CountData, rng: np.random.Generator) -> dict[str, Array]:
    return {name: each.values for name, each in goodness_of_fit(Problem(data, estimate(data)), rng).items()}


def run() -> None:
    for section in (good_counts, jitter, drift):
        print(f"\n{section.__doc__}\n")
        section()


def good_counts(sizes: Iterable[int] = GOOD_SETS) -> None:
    """The median p of good sets, for each state and for all, and how many sets are rejected."""
    header("qubits", "shots", "sets of each", *states(2), "all", "rejected")
    for qubits in sizes:
        for shots in SHOTS:
            p_values, rejected = [], []
            for name, state in states(qubits).items():
                rng = generator(0, "good", qubits, shots, name)
                fits = [fit_of(jittering(rng, state, shots), rng) for _ in range(GOOD_SETS[qubits])]
                p_values.append([each["fit_p_value"] for each in fits])
                rejected += [each["fit_rejected"] for each in fits]
            medians = (f"{each:.2f}" for each in (*np.median(p_values, axis=1), np.median(p_values)))
            row(
                qubits,
                f"{shots:,}",
                GOOD_SETS[qubits],
                *medians,
                f"{sum(map(int, rejected))} of {len(rejected):,}",
            )


def jitter() -> None:
    """Sets rejected when each rate jitters; in brackets, those of the same sets that G alone rejects."""
    header("qubits", "shots", "jitter", "sets of each", *states(2))
    for qubits, sets in BAD_SETS.items():
        for shots in SHOTS:
            cells, spread = [], JITTER[qubits] / np.sqrt(shots)
            for name, state in states(qubits).items():
                rng = generator(0, "jitter", qubits, shots, name)
                fits = [fit_of(jittering(rng, state, shots, spread), rng) for _ in range(sets)]
                alone = sum(int(each["fit_second_p_value"] <= LEVEL) for each in fits)
                cells.append(f"{sum(int(each['fit_rejected']) for each in fits)} ({alone})")
            row(qubits, f"{shots:,}", f"{spread:.1%}", sets, *cells)


def drift() -> None:
    """Sets of 100 shots rejected beyond five qubits, when the readout's decay drifts from 0 to 20%."""
    header("qubits", "sets of each", *states(2))
    for qubits, sets in DRIFTING_SETS.items():
        rng = generator(0, "drift", qubits)
        fits = [
            [fit_of(drifting(rng, state, 0.2), rng) for _ in range(sets)] for state in states(qubits).values()
        ]
        row(qubits, sets, *(sum(int(each["fit_rejected"]) for each in found) for found in fits))


def _drawn(rng: np.random.Generator, design: CountData, chances: Array, shots: int) -> CountData:
    totals = np.full(design.setting.max() + 1, shots)
    return design.changed(counts=drawn_counts(design.setting, chances, totals, rng, 1)[0])
