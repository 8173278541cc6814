"""The default workflow against the last release: time, errors and agreement.

Each starts from nothing, on two cores, with the kernels already compiled. Figures that the release
lacks are made afterwards, and timed apart.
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
OLD_TARGETS = (*(f"fig{number:02}" for number in range(1, 16)), "figS1", "figS2", "summary")
COMPILE_ALL_KERNELS = """
import inregion
for method, scale, more in (("exact", 1, 1), ("exact", 10**7, 1), ("exact", 1, 1000), ("paper", 1, 1)):
    shots = {"X": scale, "Y": scale, "Z": scale * more}
    counts = {basis: {"0": 6 * each, "1": 4 * each} for basis, each in shots.items()}
    inregion.certify(counts, method=method, target_error=0.1, levels=24)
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


def snakemake(tree: Path, outdir: Path, *targets: str) -> tuple[float, float]:
    return python(tree, "-m", "snakemake", *targets, f"--cores={CORES}", "--config", f"outdir={outdir}")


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
    print(
        "\nStandard errors, release → now, and the largest differences of the numbers in standard errors.\n"
    )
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
    row("now over release, geometric mean", "", *(f"{mean:.2f}" for mean in means), "", "", "")


def run() -> None:
    with release() as old, tempfile.TemporaryDirectory() as folder:
        trees = {"release": old, "now": ROOT}
        for tree in trees.values():
            python(tree, "-c", COMPILE_ALL_KERNELS)
        header("code", "wall s", "CPU s", "jobs at D = 16, s", "in kernels", "largest job, MB", "again, s")
        costs = []
        for name, tree in trees.items():
            outdir = Path(folder, name)
            wall, cpu = snakemake(tree, outdir, *OLD_TARGETS)
            at_16 = sum(recorded(outdir, "s", "**/d16/**/*.tsv"))
            costs.append(np.array([wall, cpu, at_16]))
            row(
                name,
                *(f"{each:.0f}" for each in costs[-1]),
                f"{kernel_seconds(outdir) / cpu:.2f}",
                f"{max(recorded(outdir, 'max_rss')):.0f}",
                f"{snakemake(tree, outdir, *OLD_TARGETS)[0]:.1f}",
            )
        row("now over release", *(f"{each:.2f}" for each in costs[1] / costs[0]), "", "", "")
        added = snakemake(ROOT, Path(folder, "now"))[1] - snakemake(ROOT, Path(folder, "now"))[1]
        print(f"\nThe further figures take {added:.0f} CPU s.")
        compare_regions(*(Path(folder, name) for name in trees))
