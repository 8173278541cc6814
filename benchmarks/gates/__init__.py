"""Simulate process tomography of known gates: do the intervals hold, and does the test of fit?"""

from dataclasses import replace
from importlib.util import find_spec

import numpy as np
import pandas as pd
from scipy.special import stdtrit

import inregion
from benchmarks.gates.channels import GATES, OF_ANY_SYSTEM
from benchmarks.gates.designs import Bases, Lossy, Misprepared, Misread, Qutrit
from benchmarks.gates.peers import DEFAULT_FIT, WEIGHTED_FIT, on_aer, qiskit_fidelity, result_of
from benchmarks.gates.runs import LINEAR, QUANTITIES, experiments, quietly_certified, trials
from benchmarks.tools import header, in_processes, row, timed
from inregion.storage.variables import complex_values

MISREAD = Misread(2, 4, 3000, calibration_shots=1000)
# Each design with its gates, its runs for each gate, and its quantities.
PLAN = [
    *((Bases(1, inputs, shots), GATES, 150, QUANTITIES) for inputs in (4, 6) for shots in (100, 3000)),
    *((Bases(2, inputs, shots), GATES, 100, QUANTITIES) for inputs in (4, 6) for shots in (100, 3000)),
    (Bases(3, 4, 100), GATES, 5, QUANTITIES),
    (Bases(3, 6, 100), GATES, 40, LINEAR),
    (Qutrit(300), OF_ANY_SYSTEM, 100, QUANTITIES),
    (Lossy(2, 300), GATES, 60, QUANTITIES),
    (MISREAD, GATES, 60, QUANTITIES),
    (replace(MISREAD, taken_as_exact=True), GATES, 15, LINEAR),
]
FITS = [
    (Bases(1, 4, 1000), 25),
    (Bases(1, 6, 100), 50),
    (Bases(2, 4, 100), 25),
    (Bases(2, 6, 3000), 15),
    (Misprepared(1, 6, 3000), 10),
    (Misprepared(2, 6, 3000), 3),
    (Misprepared(2, 4, 3000), 3),
]
# With the runs for each gate, and the resamples. Student's quantile makes up for few of them.
COMPARED = [
    (Bases(1, 4, 1000), 6, DEFAULT_FIT, 40),
    (Bases(2, 4, 100), 4, DEFAULT_FIT, 20),
    (Bases(2, 4, 3000), 4, DEFAULT_FIT, 20),
    (Bases(1, 4, 1000), 6, WEIGHTED_FIT, 20),
    (Bases(2, 4, 100), 4, WEIGHTED_FIT, 20),
    (Bases(2, 4, 3000), 4, WEIGHTED_FIT, 20),
]


def run() -> None:
    with_qiskit = (against_aer, other_methods) if find_spec("qiskit_aer") and find_spec("cvxpy") else ()
    for section in (coverage, fit, *with_qiskit):
        print(f"\n{section.__doc__}\n")
        section()


def coverage() -> None:
    """Targets: 0.93 held, and 0.88 for the worst gate (in brackets); a width ratio ≤ 1.15."""
    found = in_processes(_trials, range(len(PLAN)))
    names = [each.name for each in QUANTITIES]
    header("design", "runs", *names, "width ratio")
    for (design, gates, runs, _), each in zip(PLAN, found, strict=True):
        held = each.groupby(["quantity", "gate"])["held"].mean()
        cells = [
            f"{held[name].mean():.3f} ({held[name].min():.2f})" if name in held else "" for name in names
        ]
        widths = each.dropna().groupby("gate")[["width", "least_width"]].mean()
        row(design, runs * len(gates), *cells, f"{(widths['width'] / widths['least_width']).max():.2f}")
    print("\nThe mean widths:\n")
    header("design", *names)
    for (design, *_), each in zip(PLAN, found, strict=True):
        widths = each.groupby("quantity")["width"].mean()
        row(design, *(f"{widths[name]:.2g}" if name in widths else "" for name in names))


def fit() -> None:
    """Good counts should have a median p of 0.5, and 1% should be rejected. The others should be."""
    header("design", "sets", "degrees of freedom", "median p", "rejected", "fidelity held")
    for design, runs in FITS:
        rows = []
        for _, gate, data, _ in experiments(design, GATES, runs):
            result = quietly_certified(data, gate.unitary, seed=len(rows)).isel(quantity=0)
            held = result["lower"] <= np.vdot(gate.ideal, gate.choi).real <= result["upper"]
            rows.append((float(result["fit_p_value"]), int(result["fit_rejected"]), bool(held)))
        p_values, rejected, held = np.transpose(rows)
        freedom = int(result["fit_degrees_of_freedom"])
        row(
            design,
            len(rows),
            freedom,
            f"{np.median(p_values):.2f}",
            int(rejected.sum()),
            f"{held.mean():.2f}",
        )


def against_aer() -> None:
    """Trace distances between Choi states, for a noisy two-qubit gate with no symmetry, run on Aer."""
    header("inputs", "ours to the true", "Qiskit's to the true", "ours to Qiskit's", "true F", "our F")
    for inputs in (4, 6):
        gate, experiment = on_aer(20_000, seed=inputs, six_inputs=inputs == 6)
        result = inregion.certify(experiment, gate=gate.unitary).isel(quantity=0)
        ours, theirs = complex_values(result, "rho_ml"), result_of(experiment, "state").data / 4
        pairs = (ours, gate.choi), (theirs, gate.choi), (ours, theirs)
        distances = (f"{np.abs(np.linalg.eigvalsh(a - b)).sum() / 2:.4f}" for a, b in pairs)
        truth = np.vdot(gate.ideal, gate.choi).real
        row(inputs, *distances, f"{truth:.4f}", f"{result['estimate']:.4f} ± {result['error']:.4f}")


def other_methods() -> None:
    """The process fidelity's 95% interval by Qiskit Experiments, and ours, on the same counts."""
    header("design", "Qiskit's fit", "resamples", "runs", "held", "ours", "width", "ours", "CPU s", "ours")
    for design, runs, fitter, resamples in COMPARED:
        rows = []
        for _, gate, data, _ in experiments(design, GATES, runs):
            truth = np.vdot(gate.ideal, gate.choi).real
            (value, error), seconds = timed(qiskit_fidelity, data, gate.unitary, fitter, resamples)
            lower, upper = np.clip(value + stdtrit(resamples - 1, 0.975) * error * np.array([-1, 1]), 0, 1)
            result, our_seconds = timed(quietly_certified, data, gate.unitary)
            low, high = float(result["lower"][0]), float(result["upper"][0])
            rows.append(
                (
                    lower <= truth <= upper,
                    low <= truth <= high,
                    upper - lower,
                    high - low,
                    seconds,
                    our_seconds,
                )
            )
        row(design, fitter, resamples, len(rows), *(f"{each:.2g}" for each in np.mean(rows, axis=0)))


def _trials(number: int) -> pd.DataFrame:
    """By its number, since the kinds of gate cannot be sent to another process."""
    return trials(*PLAN[number])
