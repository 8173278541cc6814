"""report.html of an experiment, and its plots."""

from pathlib import Path

import xarray as xr

from inregion.report.images import plot_files
from inregion.report.page import page
from inregion.report.plots import plot
from inregion.stages.job import Job


def run(job: Job) -> None:
    write_page(job, job.read("region"), *job.files["out"])


def write_page(job: Job, result: xr.Dataset, path: Path) -> None:
    plots = plot_files(plot(result))
    for folder in job.files.get("plots", []):  # the rules of 1.1.0 name none
        folder.mkdir(exist_ok=True)
        for name, content in plots.items():
            job.write_bytes(folder / name, content)
    job.write_bytes(path, page(result, plots).encode())
