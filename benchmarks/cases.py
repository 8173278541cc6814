"""Seeded data sets for benchmarks and tests."""

from collections.abc import Callable
from functools import reduce
from itertools import product

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData, projectors
from inregion.estimation.estimate import estimate
from inregion.paper.simulation.measurements import (
    PAULI_BASES,
    measured,
    pauli_measurement,
    square_root_measurement,
)
from inregion.priors.choice import find_prior
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.seeds import generator
from inregion.spaces.random import random_states

PAPER_COPIES_PER_OUTCOME = {2: 500, 3: 500, 4: 500, 8: 5000, 16: 50}


def problem_of(data: CountData, prior: str = "uniform", prior_scale: float | None = None) -> DenseProblem:
    return DenseProblem(data, estimate(data), find_prior(prior, data.dimension, prior_scale))


def random_case(
    dimension: int, copies: float, rank: int | None = None, outcomes: int | None = None
) -> CountData:
    """A random square-root measurement, by default of D³ outcomes, on a random state."""
    rng = generator(0, "case", dimension)
    state = random_states(rng, 1, dimension, rank)[0]
    return measured(
        rng, square_root_measurement(rng, dimension, outcomes or dimension**3), state, int(copies)
    )


def paper_case(dimension: int) -> CountData:
    """A pure state at the paper's settings for Case B."""
    return random_case(dimension, dimension**3 * PAPER_COPIES_PER_OUTCOME[dimension], rank=1)


def ghz_state(qubits: int, noise: float = 0.0) -> Array:
    ket = np.zeros(2**qubits)
    ket[[0, -1]] = np.sqrt(0.5)
    return (1 - noise) * projectors(ket) + noise * np.eye(len(ket)) / len(ket)


def ghz_case(qubits: int, shots: int, noise: float = 0.0) -> CountData:
    return measured(generator(0, "ghz"), pauli_measurement(qubits), ghz_state(qubits, noise), shots)


def barely_inside() -> CountData:
    """Counts in exact proportion to a state whose last eigenvalue is 1e-6, far below its uncertainty."""
    measurement = square_root_measurement(generator(0, "inside"), 3, 27)
    state = np.diag([0.7, 0.3 - 1e-6, 1e-6])
    return CountData(measurement.effects, 1e4 * measurement.probabilities(state), measurement.setting)


def higher_rank() -> CountData:
    """Effects of rank 1, 2 and 3: sums of the outcomes of a finer measurement."""
    fine = random_case(4, 5000, rank=2, outcomes=60)
    starts = np.cumsum([0, *[1, 2, 3] * 10])[:-1]
    return CountData(
        np.add.reduceat(fine.effects, starts), np.add.reduceat(fine.counts, starts), fine.setting[starts]
    )


def unknown_rate() -> CountData:
    """The 16 products of H, V, D and R counted at an unknown rate: they do not sum to the identity."""
    kets = [*PAULI_BASES["Z"], PAULI_BASES["X"][0], PAULI_BASES["Y"][0]]
    effects = projectors([reduce(np.kron, pair) for pair in product(kets, repeat=2)])
    rng = generator(0, "rate")
    return measured(
        rng, CountData(effects, np.zeros(16), np.zeros(16, int)), random_states(rng, 1, 4, 2)[0], 20_000
    )


HARD_CASES: dict[str, Callable[[], CountData]] = {
    "10 copies, D = 2": lambda: random_case(2, 10),
    "10 copies, D = 4": lambda: random_case(4, 10),
    "10⁹ copies, mixed, D = 4": lambda: random_case(4, 1e9),
    "10⁹ copies, pure, D = 4": lambda: random_case(4, 1e9, rank=1),
    "Bell state, Pauli bases": lambda: ghz_case(2, 1000),
    "Bell state, 9 × 10⁸ copies": lambda: ghz_case(2, 10**8),
    "GHZ state, Pauli bases": lambda: ghz_case(3, 200),
    "barely inside, D = 3": barely_inside,
    "effects of rank 1 to 3": higher_rank,
    "16 projectors, unknown rate": unknown_rate,
}
