"""The default workflow from nothing, on two cores and on one, with the kernels already compiled."""

import csv
import os
import resource
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from benchmarks.cases import problem_of, random_case
from benchmarks.tools import header, row
from inregion.api import certify_problem
from inregion.settings import METHODS, Settings
from inregion.storage.header import read_header

ROOT = Path(__file__).resolve().parents[1]


def snakemake(cores: int, outdir: Path) -> tuple[float, float]:
    """Wall and CPU seconds."""
    command = [sys.executable, "-m", "snakemake", "--cores", str(cores), "--config", f"outdir={outdir}"]
    # With --cores alone, Snakemake's own process would still use a core beside those of the jobs.
    confine = partial(os.sched_setaffinity, 0, sorted(os.sched_getaffinity(0))[:cores])
    cpu, started = _children_seconds(), time.perf_counter()
    result = subprocess.run(
        command, cwd=ROOT, capture_output=True, text=True, check=False, preexec_fn=confine
    )
    if result.returncode:
        sys.exit(result.stderr)
    return time.perf_counter() - started, _children_seconds() - cpu


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def kernel_seconds(outdir: Path) -> float:
    return sum(float(read_header(path).get("kernel_seconds", 0)) for path in outdir.rglob("*.nc"))


def largest_job(outdir: Path) -> float:
    """Megabytes, from Snakemake's records."""
    tables = (path.read_text().splitlines() for path in outdir.rglob("*.tsv"))
    sizes = [record["max_rss"] for lines in tables for record in csv.DictReader(lines, delimiter="\t")]
    return max(float(size) for size in sizes if size != "NA")


def run() -> None:
    for method, copies in zip(METHODS, (100, 1e9), strict=True):  # all three kernels
        certify_problem(problem_of(random_case(2, copies)), Settings(method=method, target_error=0.1))
    header("cores", "wall s", "CPU s", "share in kernels", "largest job, MB", "second run, s")
    walls = []
    for cores in (2, 1):
        with tempfile.TemporaryDirectory() as folder:
            outdir = Path(folder)
            wall, cpu = snakemake(cores, outdir)
            share, again = kernel_seconds(outdir) / cpu, snakemake(cores, outdir)[0]
            row(cores, f"{wall:.0f}", f"{cpu:.0f}", f"{share:.2f}", f"{largest_job(outdir):.0f}", again)
        walls.append(wall)
    print(f"\nTwo cores are {walls[1] / walls[0]:.2f} times as fast as one.")
