"""The test of fit beyond five qubits, in Pauli bases of 100 shots: sets rejected at the 1% level.

Good sets come from one state. In drifting ones, each qubit's chance to decay before readout grows from zero,
basis after basis, to the stated value.
"""

import numpy as np

from benchmarks.cases import ghz_state, problem_of
from benchmarks.tools import header, row, timed
from inregion.arrays import Array
from inregion.data.model import CountData, projectors
from inregion.estimation.fit import LEVEL, goodness_of_fit
from inregion.estimation.fit.marginals import Marginals
from inregion.estimation.fit.verdict import simulated_counts
from inregion.paper.simulation.measurements import drawn_counts, pauli_measurement
from inregion.seeds import generator
from inregion.spaces.random import random_states

SHOTS = 100
SETS = {6: (100, 10), 7: (10, 3), 8: (5, 1)}  # good and drifting ones, of each state
MANY_SETS = 1000


def states(qubits: int) -> dict[str, Array]:
    levels = np.arange(2**qubits)
    white = np.eye(len(levels)) / len(levels)
    w_state = projectors(np.bitwise_count(levels) == 1) / qubits
    return {
        "GHZ, 2% noise": ghz_state(qubits, 0.02),
        "W, 30% noise": 0.7 * w_state + 0.3 * white,
        "random, rank 2": random_states(generator(0, "fit state"), 1, len(levels), 2)[0],
    }


def drifting(rng: np.random.Generator, state: Array, decay: float, shots: int = SHOTS) -> CountData:
    qubits = len(state).bit_length() - 1
    design = pauli_measurement(qubits)
    chances = design.probabilities(state).reshape(3**qubits, -1)
    lost = np.linspace(0, decay, 3**qubits)[:, None, None]
    for qubit in range(qubits):
        by_bit = chances.reshape(3**qubits, 2**qubit, 2, -1)
        by_bit[:, :, 0] += lost * by_bit[:, :, 1]
        by_bit[:, :, 1] *= 1 - lost
    counts = drawn_counts(design.setting, chances.ravel(), np.full(3**qubits, shots), rng, 1)[0]
    return design.changed(counts=counts)


def share_beyond_the_level(rng: np.random.Generator, state: Array) -> float:
    """Of many good sets. To save time, one ML estimate sets the threshold for all."""
    problem = problem_of(drifting(rng, state, 0))
    statistic = Marginals.of(problem)
    assert statistic is not None
    simulated, good = (
        [statistic.simulated(simulated_counts(problem.data, source, rng, 1))[0] for _ in range(MANY_SETS)]
        for source in (problem.estimate.state, state)
    )
    return float(np.mean(np.array(good) > np.quantile(simulated, 1 - LEVEL)))


def many_good_sets(qubits: int = 8) -> None:
    header("qubits", "state", f"share of {MANY_SETS} good sets beyond one threshold")
    for name, state in states(qubits).items():
        row(qubits, name, share_beyond_the_level(generator(0, "many good sets", name), state))


def run() -> None:
    header("qubits", "state", "good", "drift to 10%", "drift to 20%", "CPU s a test")
    for qubits, (good, bad) in SETS.items():
        for name, state in states(qubits).items():
            rng, cells, seconds = generator(0, "fit", qubits, name), [], []
            for decay, sets in ((0, good), (0.1, bad), (0.2, bad)):
                problems = (problem_of(drifting(rng, state, decay)) for _ in range(sets))
                fits = [timed(goodness_of_fit, problem, rng) for problem in problems]
                cells.append(f"{sum(int(fit['fit_rejected']) for fit, _ in fits)} of {sets}")
                seconds += [each for _, each in fits]
            row(qubits, name, *cells, float(np.mean(seconds)))
    print()
    many_good_sets()
