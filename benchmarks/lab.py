"""A laboratory's workflow: five two-qubit states against the last release, and the choice of a sampler.

The times are CPU seconds of the whole `snakemake` command, with the kernels already compiled. The release
makes the five reports. The present workflow also writes their plots as files, and the two tables.
"""

import tempfile
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from benchmarks.tools import ROOT, header, release, row
from benchmarks.workflow import CORES, python
from inregion.paper.simulation.measurements import PAULI_BASES, measured, pauli_measurement
from inregion.seeds import generator
from inregion.storage.header import read_header

STATES, SHOTS, NOISE = 5, 1000, 0.04
SAMPLERS = ("hit-and-run", "auto")


def write_counts(path: Path, qubits: int) -> Path:
    """Of a noisy GHZ state in all Pauli bases. The name of the file seeds them."""
    dimension = 2**qubits
    state = NOISE * np.eye(dimension) / dimension
    state[:: dimension - 1, :: dimension - 1] += (1 - NOISE) / 2
    counts = measured(generator(0, path.stem), pauli_measurement(qubits), state, SHOTS).counts
    names = product(product(PAULI_BASES, repeat=qubits), product("01", repeat=qubits))
    rows = (f"{''.join(a)},{''.join(b)},{count:.0f}" for (a, b), count in zip(names, counts, strict=True))
    path.write_text("\n".join(["basis,outcome,count", *rows]))
    return path


def seconds(tree: Path, folder: Path, target: str, files: list[Path], **keys: Any) -> float:
    experiments = {path.stem: {"data": str(path), "target": "GHZ", **keys} for path in files}
    (folder / "config").mkdir(parents=True, exist_ok=True)
    (folder / "config/config.yaml").write_text(yaml.safe_dump({"experiments": experiments}))
    return python(tree, "-m", "snakemake", target, f"--cores={CORES}", f"--directory={folder}")[1]


def compile_kernels(tree: Path, path: Path, sampler: str) -> None:
    call = f"certify(sys.argv[1], target='GHZ', sampler='{sampler}', target_error=0.1, levels=24)"
    python(tree, "-c", f"import sys, inregion; inregion.{call}", str(path))


def five_states(folder: Path) -> None:
    files = [write_counts(folder / f"state{number}.csv", 2) for number in range(STATES)]
    with release() as old:
        compile_kernels(old, files[0], "hit-and-run")
        before = {
            sampler: seconds(old, folder / sampler, "lab_reports", files, sampler=sampler)
            for sampler in SAMPLERS
        }
    now = seconds(ROOT, folder / "fast", "lab_article", files, fast=True)
    write_counts(folder / "edited.csv", 2).replace(files[0])
    again = seconds(ROOT, folder / "fast", "lab_article", files, fast=True)
    header("five states", "CPU s", "`fast` over this")
    row("release", before["hit-and-run"], f"{now / before['hit-and-run']:.2f}")
    row("release, with `sampler: auto`", before["auto"], f"{now / before['auto']:.2f}")
    row("now, with `fast`", now, "")
    row("the same, after one file was edited", again, "")


def samplers(folder: Path) -> None:
    print()
    header("qubits", "`sampler`", "CPU s for the report", "converged")
    files = {qubits: write_counts(folder / f"ghz{qubits}.csv", qubits) for qubits in (3, 4)}
    for sampler in SAMPLERS:
        compile_kernels(ROOT, files[3], sampler)
    for (qubits, path), sampler in product(files.items(), SAMPLERS):
        work = folder / f"{sampler}{qubits}"
        cost = seconds(ROOT, work, "lab_reports", [path], sampler=sampler)
        converged = read_header(work / f"results/experiments/{path.stem}/uniform/region.nc")["converged"]
        row(qubits, sampler, cost, "yes" if converged else "no")


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        five_states(Path(folder))
        samplers(Path(folder))
