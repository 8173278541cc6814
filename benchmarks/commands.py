"""Running `inregion certify` as a user does, on a CSV file, and what it cost."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import xarray as xr

from benchmarks.cases import ghz_case
from benchmarks.tools import ROOT

NOISE = 0.05
# A fresh interpreter starts the command, because a child's peak memory begins at that of its parent.
WATCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss)
"""


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    megabytes: float
    report_megabytes: float
    result: xr.Dataset


def ghz_file(folder: Path, qubits: int, shots: int) -> Path:
    """A noisy GHZ state in all Pauli bases, with a row for every outcome."""
    counts, path = iter(ghz_case(qubits, shots, NOISE).counts.astype(int)), folder / f"ghz{qubits}.csv"
    with path.open("w") as file:
        file.write("basis,outcome,count\n")
        for basis in map("".join, product("XYZ", repeat=qubits)):
            file.writelines(f"{basis},{bits:0{qubits}b},{next(counts)}\n" for bits in range(2**qubits))
    return path


def certified(path: Path, *flags: str, tree: Path = ROOT) -> Run:
    """With the source in `tree`, on two cores."""
    out = path.with_suffix("")
    command = ["-m", "inregion", "certify", str(path), "--out", str(out), "--target=GHZ", "--cores=2", *flags]
    started = time.perf_counter()
    usage = subprocess.check_output(
        [sys.executable, "-c", WATCHER, sys.executable, *command],
        env=os.environ | {"PYTHONPATH": str(tree / "src")},
    )
    seconds, (cpu_seconds, kilobytes) = time.perf_counter() - started, map(float, usage.split())
    report = (out / "report.html").stat().st_size / 1e6
    return Run(seconds, cpu_seconds, kilobytes / 1024, report, xr.load_dataset(out / "region.nc"))


def compile_kernels(folder: Path, qubits: int, tree: Path = ROOT) -> None:
    """Those of the sampler that so many qubits take."""
    certified(ghz_file(folder, qubits, 500), "--target-error=0.1", "--max-steps=20000", tree=tree)


def log_lambda_crit(result: xr.Dataset) -> str:
    if "log_lambda_crit" not in result:
        return "no regions"
    value, error = float(result["log_lambda_crit"]), float(result["log_lambda_crit_se"])
    return f"{value:.2f}" + (f" ± {error:.2f}" if error > 0 else "")
