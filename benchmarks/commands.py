"""Running `inregion certify` as a user does, on a CSV file, and what it cost."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np
import xarray as xr

from benchmarks.cases import ghz_state
from benchmarks.tools import ROOT
from inregion.paper.simulation.measurements import measured, pauli_measurement
from inregion.seeds import generator
from inregion.spaces.random import complex_normal

NOISE = 0.05
# A fresh interpreter starts the command, because a child's peak memory begins at that of its parent. With
# workers, the memory is the sum over the processes, in which the pages that they share count once.
WATCHER = """
import contextlib, pathlib, resource, subprocess, sys
command, together = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL), 0
while command.poll() is None:
    with contextlib.suppress(OSError, IndexError):
        workers = pathlib.Path(f"/proc/{command.pid}/task/{command.pid}/children").read_text().split()
        processes = [command.pid, *workers] if workers else []
        texts = [pathlib.Path(f"/proc/{each}/smaps_rollup").read_text() for each in processes]
        together = max(together, sum(int(text.split("Pss:")[1].split()[0]) for text in texts))
    with contextlib.suppress(subprocess.TimeoutExpired):
        command.wait(0.5)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, max(used.ru_maxrss, together))
sys.exit(command.returncode)
"""


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    megabytes: float
    report_megabytes: float
    result: xr.Dataset  # of a series, its first member's


def ghz_file(folder: Path, qubits: int, shots: int, seed: int = 0) -> Path:
    """A noisy GHZ state in all Pauli bases, with a row for every outcome."""
    data = measured(generator(seed, "ghz"), pauli_measurement(qubits), ghz_state(qubits, NOISE), shots)
    counts, path = iter(data.counts.astype(int)), folder / f"ghz{qubits}_{seed}.csv"
    with path.open("w") as file:
        file.write("basis,outcome,count\n")
        for basis in map("".join, product("XYZ", repeat=qubits)):
            file.writelines(f"{basis},{bits:0{qubits}b},{next(counts)}\n" for bits in range(2**qubits))
    return path


def certified(path: Path, *flags: str, tree: Path = ROOT, aim: str = "--target=GHZ") -> Run:
    """With the source in `tree`, on two cores."""
    out = path.with_suffix("")
    command = ["-m", "inregion", "certify", str(path), "--out", str(out), aim, "--cores=2", *flags]
    started = time.perf_counter()
    usage = subprocess.check_output(
        [sys.executable, "-c", WATCHER, sys.executable, *command],
        env=os.environ | {"PYTHONPATH": str(tree / "src")},
    )
    seconds, (cpu_seconds, kilobytes) = time.perf_counter() - started, map(float, usage.split())
    report = (out / "report.html").stat().st_size / 1e6
    return Run(seconds, cpu_seconds, kilobytes / 1024, report, xr.load_dataset(min(out.rglob("region.nc"))))


def compile_kernels(folder: Path, qubits: int, tree: Path = ROOT) -> None:
    """Those of the sampler that so many qubits take."""
    certified(ghz_file(folder, qubits, 500), "--target-error=0.1", "--max-steps=20000", tree=tree)


def log_lambda_crit(result: xr.Dataset) -> str:
    if "log_lambda_crit" not in result:
        return "no regions"
    value, error = float(result["log_lambda_crit"]), float(result["log_lambda_crit_se"])
    return f"{value:.2f}" + (f" ± {error:.2f}" if error > 0 else "")


def series_file(folder: Path, members: int) -> Path:
    """Noisy Bell states in Pauli bases of 500 shots, told apart by the column `sample`."""
    rng, design, path = generator(0, "series"), pauli_measurement(2), folder / "series_counts.csv"
    names = [f"{a}{b},{bits:02b}" for a, b in product("XYZ", repeat=2) for bits in range(4)]
    with path.open("w") as file:
        file.write("sample,basis,outcome,count\n")
        for member in range(members):
            counts = measured(rng, design, ghz_state(2, 0.02 + 0.3 * member / members), 500).counts
            file.writelines(
                f"{member},{name},{count:.0f}\n" for name, count in zip(names, counts, strict=True)
            )
    return path


def dense_file(folder: Path) -> Path:
    """A noisy GHZ state of five qubits in 330 random bases of 1,000 shots: 10,560 effects, none a product."""
    rng, path = generator(0, "dense"), folder / "dense.npz"
    kets = np.linalg.qr(complex_normal(rng, 330, 32, 32))[0].reshape(-1, 32)
    chances = ((kets.conj() @ ghz_state(5, NOISE)) * kets).sum(axis=1).real.reshape(330, 32)
    counts = rng.multinomial(1000, chances / chances.sum(axis=1, keepdims=True)).ravel()
    np.savez(path, kets=kets, counts=counts, setting=np.arange(len(kets)) // 32)
    return path
