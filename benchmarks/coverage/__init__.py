"""Simulate counts from known states: how often does each interval hold the truth, and how wide is it?"""

import time
from dataclasses import replace

import numpy as np
import pandas as pd

from benchmarks.coverage.designs import Accidentals, InRounds, Misread, Pauli, Projectors
from benchmarks.coverage.further import added_time, further_quantities
from benchmarks.coverage.peers import KWIAT, METHODS, OURS, POSTERIOR, QISKIT
from benchmarks.coverage.runs import ROUNDING, experiments, share, trials
from benchmarks.coverage.states import DEVICES, EXTREMES, PRODUCTS
from benchmarks.coverage.verdicts import verdicts
from benchmarks.coverage.wording import drift, messages
from benchmarks.tools import header, row

# Each design with its runs for each kind of state.
SHOT_NOISE = {
    Pauli(2, 100): 200,
    Pauli(2, 3000): 200,
    Pauli(3, 100): 150,
    Pauli(4, 200): 100,
    Projectors(4, 2000): 200,
}
HARD = {Pauli(2, 100): 100, Pauli(3, 100): 50}
MISFIT = Projectors(6, 90_000, rate_error=0.05)
ROUNDS = [
    InRounds(4, 1, 0.03),
    InRounds(4, 4, dimming=0.2),
    InRounds(4, 4, 0.02),
    InRounds(4, 4, 0.03),
    InRounds(4, 4, 0.06),
    InRounds(0, 4, dimming=0.2),
    InRounds(0, 4, 0.06),
]
BACKGROUNDS = [
    Accidentals(4, 200),
    Accidentals(6, 200),
    Accidentals(0, 200),
    Accidentals(6, 5),
    Accidentals(4, 200, False),
]
SEPARABLE = {Pauli(2, 10**power): 200 for power in (2, 4, 6, 9)} | {Pauli(3, 1000): 100}
FIVE_QUBITS, SIX_QUBITS = {Pauli(5, 100): 250}, {Pauli(6, 100): 100}
BIAS = {Pauli(7, 100): 8, Pauli(8, 100): 3}
BIAS_STATES = ("GHZ, 2% white", "W, decayed", "cluster, local noise", "asymmetric, decayed")
# Qiskit needs complete bases, and Quantum-Tomography is too slow for more than a few runs of two qubits.
COMPARED = [
    (Pauli(2, 100), 8, (OURS, POSTERIOR, QISKIT)),
    (Pauli(2, 100), 2, (OURS, KWIAT)),
    (Pauli(2, 3000), 4, (OURS, POSTERIOR, QISKIT)),
    (Pauli(3, 100), 2, (OURS, POSTERIOR, QISKIT)),
    (Pauli(4, 200), 1, (OURS, QISKIT)),
    (Projectors(4, 2000), 2, (OURS, POSTERIOR, KWIAT)),
]


def run() -> None:
    ideal = (shot_noise, extremes, separable, five_qubits, six_qubits, bias)
    faulty = (misfit, rounds, drift, calibration, backgrounds, messages)
    for section in (*ideal, further_quantities, verdicts, added_time, *faulty, other_methods):
        print(f"\n{section.__doc__}\n")
        section()


def shot_noise() -> None:
    """Targets: 95% intervals hold in 0.93 of runs, and in 0.88 for each state; a width ratio ≤ 1.1."""
    _coverage_table({str(design): trials(design, DEVICES, runs) for design, runs in SHOT_NOISE.items()})


def extremes() -> None:
    """Pure, separable and maximally mixed states, where a quantity is at an end of its range."""
    _coverage_table({str(design): trials(design, EXTREMES, runs) for design, runs in HARD.items()})


def separable() -> None:
    """Product states whose lower end is above zero. Target: at most 0.025."""
    header("design", "quantity", "runs", "called entangled", "worst state")
    for design, runs in SEPARABLE.items():
        for quantity, each in trials(design, PRODUCTS, runs).groupby("quantity", sort=False):
            if quantity in ("negativity", "concurrence"):
                called = (each["lower"] > ROUNDING).groupby(each["state"])
                worst = called.mean().idxmax()
                shares = share(each["lower"] > ROUNDING), f"{share(called.get_group(worst))} ({worst})"
                row(design, quantity, len(each), *shares)


def five_qubits() -> None:
    """The fidelity, beside an estimator whose weights come from the true state, on the same counts."""
    header(
        "design", "runs", "95% held", "with true weights", "worst state", "with true weights", "width ratio"
    )
    for design, runs in FIVE_QUBITS.items():
        found = trials(design, DEVICES, runs, only="fidelity")
        states = found.groupby("state")
        name = states["held"].mean().idxmin()
        worst, ratio = states.get_group(name), (states["width"].mean() / states["least_width"].mean()).max()
        shares = f"{share(worst['held'])} ({name})", share(worst["fair_held"])
        row(design, len(found), share(found["held"]), share(found["fair_held"]), *shares, f"{ratio:.2f}")


def six_qubits() -> None:
    """The fidelity, with the targets of the first table."""
    _coverage_table(
        {str(each): trials(each, DEVICES, runs, only="fidelity") for each, runs in SIX_QUBITS.items()}
    )


def bias() -> None:
    """The fidelity's bias, against an estimator that knows the true state. Target: under 0.5 errors."""
    header("design", "state", "runs", "error", "bias, in errors")
    for design, runs in BIAS.items():
        found = trials(design, {name: DEVICES[name] for name in BIAS_STATES}, runs, only="fidelity")
        for name, each in found.groupby("state", sort=False):
            biases = (each["deviation"] - each["fair_deviation"]) / each["error"].mean()
            row(
                design,
                name,
                runs,
                f"{each['error'].mean():.2g}",
                f"{biases.mean():+.2f} ± {biases.sem():.2f}",
            )


def misfit() -> None:
    """Counts that no state explains. Targets: 0.90 held, and a width ratio ≤ 4. The control must fail."""
    _coverage_table(
        {
            str(MISFIT): trials(MISFIT, DEVICES, 60, with_fit=True),
            "the same, never widened (control)": trials(MISFIT, DEVICES, 60, only="fidelity"),
        }
    )


def rounds() -> None:
    """The fidelity from repeated rounds. Target: 0.88 held at 6%. One round and the control must fail."""
    found = {str(each): trials(each, DEVICES, 50, only="fidelity", with_fit=True) for each in ROUNDS}
    control = InRounds(4, 4, 0.06, pooled=True)
    found[f"{control}, added up (control)"] = trials(control, DEVICES, 20, only="fidelity", with_fit=True)
    _widened_table(found)


def calibration() -> None:
    """Two qubits with 2% to 8% readout error. Target: 0.90 held. The controls must fail."""
    found = {}
    for joint in (True, False):
        design, control = Misread(4000, 300, joint), Misread(4000, 300, joint, taken_as_exact=True)
        found[str(design)] = trials(design, DEVICES, 60, only="fidelity")
        found[f"{design}, taken as exact (control)"] = trials(control, DEVICES, 20, only="fidelity")
    _coverage_table(found)


def backgrounds() -> None:
    """Backgrounds beside 1,000 pairs a basis. Target: 0.93 held. The control must fail."""
    found = {str(each): trials(each, DEVICES, 50, with_fit=True) for each in BACKGROUNDS}
    control = replace(BACKGROUNDS[1], taken_as_known=True)
    found[f"{control}, taken as known (control)"] = trials(control, DEVICES, 50, only="fidelity")
    _widened_table(found)


def other_methods() -> None:
    """The fidelity's 95% interval by other methods, on the same counts; `make peers` installs them."""
    header("design", "method", "runs", "held", "mean width", "median CPU s")
    for design, runs, names in COMPARED:
        for name in filter(METHODS.__contains__, names):
            held, widths, seconds = [], [], []
            for seed, (_, prepared, data, _) in enumerate(experiments(design, DEVICES, runs)):
                truth, started = np.vdot(prepared.target, prepared.state).real, time.process_time()
                lower, upper = METHODS[name](data, prepared.target, seed)
                seconds.append(time.process_time() - started)
                held.append(lower - ROUNDING <= truth <= upper + ROUNDING)
                widths.append(upper - lower)
            row(design, name, len(held), share(pd.Series(held)), np.mean(widths), f"{np.median(seconds):.2g}")


def _coverage_table(results: dict[str, pd.DataFrame]) -> None:
    """The width ratio is the mean width over that of Cramér and Rao, for the state where that is largest."""
    header("design", "quantity", "runs", "95% held", "worst state", "68% held", "mean width", "width ratio")
    for design, found in results.items():
        for quantity, each in found.groupby("quantity", sort=False):
            states = each.groupby("state")
            worst = states["held"].mean().idxmin()
            ratio = (states["width"].mean() / states["least_width"].mean()).max()
            shares = share(each["held"]), f"{share(states.get_group(worst)['held'])} ({worst})"
            widths = f"{each['width'].mean():.2g}", "" if np.isnan(ratio) else f"{ratio:.2f}"
            row(design, quantity, len(each), *shares, share(each["held_68"]), *widths)


def _widened_table(results: dict[str, pd.DataFrame]) -> None:
    header(
        "design", "runs", "fidelity held", "worst state", "worst other quantity", "widened", "median scale"
    )
    for design, found in results.items():
        fidelity, others = found[found["quantity"] == "fidelity"], found[found["quantity"] != "fidelity"]
        cells = []
        for part, key in ((fidelity, "state"), (others, "quantity")):
            held = part.groupby(key)["held"]
            worst = held.mean().idxmin() if len(part) else None
            cells.append(f"{share(held.get_group(worst))} ({worst})" if worst else "")
        scales = f"{(fidelity['scale'] > 1).mean():.3f}", f"{fidelity['scale'].median():.2f}"
        row(design, len(fidelity), share(fidelity["held"]), *cells, *scales)
