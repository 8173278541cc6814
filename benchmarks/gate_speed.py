"""Process tomography against Qiskit Experiments at two qubits, and the whole command up to three."""

import tempfile
from importlib.util import find_spec
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks.commands import certified
from benchmarks.gates.channels import GATES
from benchmarks.gates.designs import Bases
from benchmarks.gates.peers import DEFAULT_FIT, WEIGHTED_FIT, qiskit_fidelity
from benchmarks.gates.runs import experiments, quietly_certified
from benchmarks.tools import header, row, timed

RESAMPLES = 100
FLIPS = {1: "X", 2: "CNOT", 3: "CCX"}


def run() -> None:
    if find_spec("qiskit_experiments") and find_spec("cvxpy"):
        against_qiskit()
    print()
    header("design", "wall s", "CPU s", "peak MB")
    with tempfile.TemporaryDirectory() as folder:
        for design in (Bases(1, 6, 1000), Bases(2, 6, 1000), Bases(3, 4, 1000), Bases(3, 6, 1000)):
            found = certified(_file(Path(folder), design), aim=f"--gate={FLIPS[design.qubits]}")
            row(design, found.seconds, found.cpu_seconds, found.megabytes)


def against_qiskit() -> None:
    """Once imported, on one data set of each kind of gate. Target: a tenth of the default fit's time."""
    design, fitters, rows = Bases(2, 4, 1000), (DEFAULT_FIT, WEIGHTED_FIT), []
    for _, gate, data, _ in experiments(design, GATES, 1):
        if not rows:
            quietly_certified(data.changed(), gate.unitary)
            for fitter in fitters:
                qiskit_fidelity(data, gate.unitary, fitter, 2)
        theirs = (timed(qiskit_fidelity, data, gate.unitary, fitter, RESAMPLES)[1] for fitter in fitters)
        rows.append((timed(quietly_certified, data, gate.unitary)[1], *theirs))
    seconds = np.mean(rows, axis=0)
    header(str(design), "CPU s", "ours over that")
    for name, each in zip(("inregion, with the test of fit", *fitters), seconds, strict=True):
        row(name, each, seconds[0] / each)


def _file(folder: Path, design: Bases) -> Path:
    ((_, _, data, _),) = experiments(design, {"decayed": GATES["flip, decayed"]}, 1)
    words = (product(letters, repeat=design.qubits) for letters in ("HVDRAL"[: design.inputs], "XYZ", "01"))
    rows = (",".join(map("".join, names)) for names in product(*words))
    lines = (f"{names},{count:.0f}\n" for names, count in zip(rows, data.counts, strict=True))
    path = folder / f"gate_{design.qubits}_{design.inputs}.csv"
    path.write_text("input,basis,outcome,count\n" + "".join(lines))
    return path
