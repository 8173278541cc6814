"""What a user is told where no interval can help: under a drift, at a limit, or with another convention."""

import re
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

import inregion
from benchmarks.coverage.designs import Pauli, Projectors, table_of
from benchmarks.coverage.states import ghz, lopsided, on_each_qubit, white
from benchmarks.tools import header, row
from inregion.arrays import Array
from inregion.seeds import generator

RUNS = 60
DRIFT, DRIFT_SHOTS = 0.5, 1000  # radians from the first basis to the last; shots a basis, in all rounds
TARGET = lopsided(2)
STATE = white(TARGET, 0.03)
SWAP = np.ix_([0, 2, 1, 3], [0, 2, 1, 3])


def certified(source: Any, target: Array) -> xr.Dataset:
    with warnings.catch_warnings(action="ignore"):
        return inregion.certify(source, target=target, fast=True)


def drifting(rng: np.random.Generator, rounds: int, shuffled: bool) -> tuple[pd.DataFrame, float]:
    """Counts of three qubits whose GHZ phase drifts, and their mean fidelity over the time."""
    phases = np.linspace(0, DRIFT, 27 * rounds)
    table, zero = table_of(0, white(ghz(3), 0.02))
    half, quarter = (table_of(0, white(ghz(3, phase), 0.02))[1] for phase in (np.pi, np.pi / 2))
    parts, mean = [], (zero + half) / 2
    for number, times in enumerate(phases.reshape(rounds, -1)):
        phase = (rng.permutation(times) if shuffled else times).repeat(8)
        chances = mean + np.cos(phase) * (zero - mean) + np.sin(phase) * (quarter - mean)
        counts = rng.multinomial(DRIFT_SHOTS // rounds, chances.reshape(27, 8))
        parts.append(table.assign(round=number, counts=counts.ravel()))
    return pd.concat(parts, ignore_index=True), 0.98 * float(np.mean(np.cos(phases / 2) ** 2)) + 0.02 / 8


def drift() -> None:
    """A GHZ phase that drifts by 0.5 rad. No analysis mends bases in order; shuffled rounds do."""
    header("order of the bases", "runs", "held the mean fidelity", "fit rejected")
    for rounds, shuffled in ((1, False), (1, True), (4, True), (10, True)):
        rng, held, rejected = generator(0, "drift", rounds, shuffled), 0, 0
        for _ in range(RUNS):
            table, truth = drifting(rng, rounds, shuffled)
            result = certified(table, ghz(3)).sel(quantity="fidelity")
            held += int(result["lower"] <= truth <= result["upper"])
            rejected += int(result["fit_rejected"])
        row(f"{rounds} × {'shuffled' if shuffled else 'in order'}", RUNS, held, rejected)


def with_bits_reversed(rng: np.random.Generator) -> pd.DataFrame:
    table, chances = table_of(0, STATE)
    counts = rng.multinomial(500, chances.reshape(9, 4)).ravel()
    return table.assign(outcome=table["outcome"].str[::-1], counts=counts)


def _of(state: Array) -> Callable[[np.random.Generator], Any]:
    return lambda rng: Pauli(2, 500).counts(rng, state)


# The counts, and what their summary must say.
CASES: dict[str, tuple[Callable[[np.random.Generator], Any], str]] = {
    "16 projectors": (lambda rng: Projectors(4, 2000).counts(rng, STATE), "fit is (untested|rejected)"),
    "bits in the other order": (with_bits_reversed, "--bit-order right"),
    "the target's conjugate": (_of(STATE.conj()), "complex conjugate"),
    "the target's qubits reversed": (_of(STATE[SWAP]), "reverse order"),
    "the target's phases turned": (_of(on_each_qubit(STATE, [np.diag([1, np.exp(0.8j)])])), "Z rotation"),
    "the target, half mixed": (_of(white(TARGET, 0.5)), "^(?!.*Hint)"),
    "16 projectors, F = 0.985": (
        lambda rng: Projectors(4, 2000).counts(rng, white(TARGET, 0.02)),
        r"^(?!.*state of 1\.0)",
    ),
}


def says(case: str, rng: np.random.Generator) -> bool:
    counts, wanted = CASES[case]
    return bool(re.search(wanted, " ".join(inregion.summarise(certified(counts(rng), TARGET)).split())))


def messages() -> None:
    """How often the summary names the cause, gives no false hint, and never quotes a fidelity of 1.000."""
    header("counts", "the summary must match", "runs", "it did")
    for case, (_, wanted) in CASES.items():
        rng = generator(0, "wording", case)
        row(case, f"`{wanted.replace('|', ' or ')}`", RUNS, sum(says(case, rng) for _ in range(RUNS)))
