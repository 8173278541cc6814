"""How often a verdict is given for a state on the very edge of deserving it."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from benchmarks.coverage.designs import Design, Pauli, Projectors, Qutrits
from benchmarks.coverage.runs import experiments, share
from benchmarks.coverage.states import (
    EXTREMES,
    PRODUCTS,
    SEPARABLE_QUTRITS,
    Kind,
    Prepared,
    ghz,
    pure,
    turned,
    w_state,
    white,
)
from benchmarks.tools import header, row
from inregion.analysis.question import question
from inregion.error_bars.crossfit import CrossFit
from inregion.error_bars.linear import LinearEstimator
from inregion.estimation.estimate import estimate
from inregion.spaces.random import complex_normal

ZERO = np.diag([1.0, 0])


def fixed(state: np.ndarray, target: np.ndarray) -> Kind:
    return lambda qubits, rng: Prepared(state, target)


def nearest_biseparable(qubits: int, rng: np.random.Generator) -> Prepared:
    """A random target of three qubits, and the biseparable state that is closest to it."""
    ket, rivals = complex_normal(rng, 2, 2, 2), []
    for qubit in range(3):
        left, weights, right = np.linalg.svd(np.moveaxis(ket, qubit, 0).reshape(2, 4))
        rivals.append((weights[0], np.moveaxis(np.outer(left[:, 0], right[0]).reshape(2, 2, 2), 0, qubit)))
    return Prepared(pure(max(rivals, key=lambda each: each[0])[1].ravel()), pure(ket.ravel()))


SEPARABLE = PRODUCTS | {
    "GHZ, fully dephased": EXTREMES["GHZ, fully dephased"],
    "GHZ, just separable": lambda qubits, rng: Prepared(
        white(ghz(qubits), 1 - 1 / (1 + 2 ** (qubits - 1))), ghz(qubits)
    ),
}
BESIDE_A_PAIR = {"a Bell pair beside qubit 2": turned(fixed(np.kron(ghz(2), ZERO), ghz(3)), by_phases=False)}
BISEPARABLE = {
    "all zero, aimed at GHZ": fixed(pure(np.eye(8)[0]), ghz(3)),
    "GHZ, fully dephased": EXTREMES["GHZ, fully dephased"],
    "GHZ, just biseparable": fixed(white(ghz(3), 4 / 7), ghz(3)),
    "a Bell pair beside a qubit, aimed at W": fixed(np.kron(ZERO, w_state(2)), w_state(3)),
    "nearest to a random target": nearest_biseparable,
}
# The verdict, the design, the states, the cut, and the runs for each state.
CASES = [
    ("entangled", Pauli(2, 100), SEPARABLE, None, 300),
    ("entangled", Pauli(2, 10_000), SEPARABLE, None, 200),
    ("entangled", Projectors(4, 2000), SEPARABLE, None, 200),
    ("entangled", Pauli(3, 100), SEPARABLE | BESIDE_A_PAIR, [0, 1], 150),
    ("entangled", Qutrits(100), SEPARABLE_QUTRITS, None, 150),
    ("entangled", Qutrits(10_000), SEPARABLE_QUTRITS, None, 100),
    ("genuinely_entangled", Pauli(3, 100), BISEPARABLE, None, 1000),
    ("genuinely_entangled", Pauli(3, 3000), BISEPARABLE, None, 600),
]
CONTROLS = [
    (
        "entangled",
        Qutrits(100),
        {"Bell, half mixed": fixed(white(pure(np.eye(3).ravel()), 0.5), pure(np.eye(9)[0]))},
        None,
        20,
    ),
    ("genuinely_entangled", Pauli(3, 100), {"GHZ, 40% white": fixed(white(ghz(3), 0.4), ghz(3))}, None, 20),
]


def verdicts() -> None:
    """False verdicts. Target: at most 0.025. The last two rows are controls, whose verdicts are true."""
    header("verdict", "design", "runs", "given", "worst state")
    for verdict, design, kinds, cut, runs in CASES + CONTROLS:
        found = given(verdict, design, kinds, cut, runs)
        states = found.groupby(level=0)
        worst = states.mean().idxmax()
        across = f", cut {','.join(map(str, cut))}" if cut else ""
        row(
            verdict,
            f"{design}{across}",
            len(found),
            share(found),
            f"{share(states.get_group(worst))} ({worst})",
        )


def given(
    verdict: str, design: Design, kinds: Mapping[str, Kind], cut: list[int] | None, runs: int
) -> pd.Series:
    """For each run, by the name of its state."""
    names, found = [], []
    for name, prepared, data, rng in experiments(design, kinds, runs):
        asked = question(data.space, target=prepared.target, cut=cut).quantities
        (quantity,) = (each for each in asked if each.criterion and each.criterion.name == verdict)
        lower, _ = CrossFit(LinearEstimator(data, estimate(data).state), rng).bracket(quantity).interval(0.95)
        names.append(name)
        found.append(lower > quantity.criterion.threshold)
    return pd.Series(found, names)
