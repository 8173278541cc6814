"""The default workflow and its D = 16 experiment against release 1.0.0: time, errors and agreement.

Each starts from nothing, on two cores, with the kernels already compiled.
"""

import csv
import os
import resource
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import xarray as xr

from benchmarks.tools import ROOT, header, release, row
from inregion.arrays import Array
from inregion.regions.lookup import CAPACITIES, region_at
from inregion.storage.header import read_header

CORES = 2
COMPILE_ALL_KERNELS = """
from benchmarks.cases import problem_of, random_case
from inregion.analysis.certify import certify_problem
from inregion.settings import Settings
for method, copies in (("exact", 100), ("exact", 1e9), ("paper", 100)):
    certify_problem(problem_of(random_case(2, copies)), Settings(method=method, target_error=0.1))
"""


def python(tree: Path, *arguments: str) -> tuple[float, float]:
    """Wall and CPU seconds of a command, with the source in `tree`."""
    # With --cores alone, Snakemake's own process would still use a core beside those of the jobs.
    confine = partial(os.sched_setaffinity, 0, sorted(os.sched_getaffinity(0))[:CORES])
    cpu, started = _children_seconds(), time.perf_counter()
    result = subprocess.run(
        [sys.executable, *arguments],
        cwd=tree,
        env=os.environ | {"PYTHONPATH": str(tree / "src")},
        capture_output=True,
        text=True,
        check=False,
        preexec_fn=confine,
    )
    if result.returncode:
        sys.exit(result.stderr)
    return time.perf_counter() - started, _children_seconds() - cpu


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def snakemake(tree: Path, outdir: Path) -> tuple[float, float]:
    return python(tree, "-m", "snakemake", f"--cores={CORES}", "--config", f"outdir={outdir}")


def kernel_seconds(outdir: Path) -> float:
    return sum(float(read_header(path).get("kernel_seconds", 0)) for path in outdir.rglob("*.nc"))


def recorded(outdir: Path, column: str, pattern: str = "**/*.tsv") -> list[float]:
    """A column of Snakemake's records of the jobs, each of which has one thread."""
    tables = (path.read_text().splitlines() for path in outdir.glob(pattern))
    cells = [record[column] for lines in tables for record in csv.DictReader(lines, delimiter="\t")]
    return [float(cell) for cell in cells if cell != "NA"]


def rising(region: xr.Dataset) -> xr.Dataset:
    return region.isel(level=((region["credibility"] > 0.01) & (region["credibility"] < 0.99)).values)


def errors(region: xr.Dataset) -> Array:
    """The largest of C, that of log λ_crit, and the RMS of the capacities' while C rises, in percent."""
    levels = rising(region)
    capacities = np.array([100 * levels[f"{name}_se"] / levels[name] for name in CAPACITIES])
    return np.array(
        [region["credibility_se"].max(), region["log_lambda_crit_se"], np.sqrt(np.mean(capacities**2))]
    )


def deviations(then: xr.Dataset, now: xr.Dataset) -> list[float]:
    """The largest differences of C, log λ_crit and the capacities, in their joint standard errors."""
    pairs = [(region_at(then, at), region_at(now, at)) for at in rising(then)["log_lambda"].values]

    def largest(*names: str) -> float:
        return max(abs(a[n][0] - b[n][0]) / np.hypot(a[n][1], b[n][1]) for a, b in pairs for n in names)

    critical = abs(now["log_lambda_crit"] - then["log_lambda_crit"])
    critical /= np.hypot(now["log_lambda_crit_se"], then["log_lambda_crit_se"])
    return [largest("credibility"), float(critical), largest(*CAPACITIES)]


def compare_regions(before: Path, after: Path) -> None:
    print("\nStandard errors, 1.0.0 → now, and the largest differences of the numbers in standard errors.\n")
    names = ("C", "log λ_crit", "capacities")
    header("region", "converged", *names[:2], "capacities, %", *(f"{name} apart" for name in names))
    ratios = []
    for path in sorted(before.glob("experiments/*/*/region.nc")):
        then, now = xr.load_dataset(path), xr.load_dataset(after / path.relative_to(before))
        old, new = errors(then), errors(now)
        ratios.append(new / old)
        row(
            " ".join(path.parts[-3:-1]),
            f"{then.attrs['converged']} → {now.attrs['converged']}",
            *(f"{a:.2g} → {b:.2g}" for a, b in zip(old, new, strict=True)),
            *(f"{each:.1f}" for each in deviations(then, now)),
        )
    means = np.exp(np.log(ratios).mean(axis=0))
    row("now over 1.0.0, geometric mean", "", *(f"{mean:.2f}" for mean in means), "", "", "")


def run() -> None:
    with release() as old, tempfile.TemporaryDirectory() as folder:
        trees = {"1.0.0": old, "now": ROOT}
        for tree in trees.values():
            python(tree, "-c", COMPILE_ALL_KERNELS)
        header("code", "wall s", "CPU s", "jobs at D = 16, s", "in kernels", "largest job, MB", "again, s")
        costs = []
        for name, tree in trees.items():
            outdir = Path(folder, name)
            wall, cpu = snakemake(tree, outdir)
            at_16 = sum(recorded(outdir, "s", "**/d16/**/*.tsv"))
            costs.append(np.array([wall, cpu, at_16]))
            row(
                name,
                *(f"{each:.0f}" for each in costs[-1]),
                f"{kernel_seconds(outdir) / cpu:.2f}",
                f"{max(recorded(outdir, 'max_rss')):.0f}",
                f"{snakemake(tree, outdir)[0]:.1f}",
            )
        row("now over 1.0.0", *(f"{each:.2f}" for each in costs[1] / costs[0]), "", "", "")
        compare_regions(*(Path(folder, name) for name in trees))
