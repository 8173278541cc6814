"""Where each file lies under `outdir`, as patterns with Snakemake's wildcards."""

from pathlib import PurePosixPath

# A case is a prior, followed by the method where that is not the configured one.
WILDCARDS = {
    "experiment": r"[^/]+",
    "prior": r"uniform|gaussian",
    "case": r"(uniform|gaussian)(/exact|/paper)?",
    "batch": r"\d+of\d+",
}

DATA = "experiments/{experiment}/data.nc"
ESTIMATE = "experiments/{experiment}/estimate.nc"
THEORY = "experiments/{experiment}/theory.nc"
DENSITIES = "experiments/{experiment}/densities.nc"
LADDER = "experiments/{experiment}/{prior}/ladder.nc"
INTERIOR = "experiments/{experiment}/{prior}/interior.nc"
HOPS = "experiments/{experiment}/{prior}/hops.nc"
LEVELS = "experiments/{experiment}/{case}/levels/{batch}.nc"
REGION = "experiments/{experiment}/{case}/region.nc"
SUMMARY = "summary.md"
STAMP = ".lock"


def figure_files(stem: str) -> tuple[str, str]:
    return f"figures/{stem}.pdf", f"figures/{stem}.png"


def log_of(file: str) -> str:
    return f"logs/{PurePosixPath(file).with_suffix('.log')}"


def benchmark_of(file: str) -> str:
    return f"benchmarks/{PurePosixPath(file).with_suffix('.tsv')}"
