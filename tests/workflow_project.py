"""A throw-away project in which tests run the real Snakemake command."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import xarray as xr
import yaml

from inregion.cli.init import write_project
from inregion.stages.fingerprint import PACKAGE

QUBIT = {"dimension": 2, "outcomes": 6, "copies_per_outcome": 200}
TARGETS = ("fig07", "fig08")


def tiny_config():
    return {
        "seed": 1,
        "target_error": 0.02,
        "levels": 24,
        "experiments": {
            "inside": QUBIT | {"clear_at": 0.9},
            "edge": QUBIT | {"rank": 1, "batches": 2},
        },
        "figures": {"case_a": ["inside"], "case_b": ["edge"]},
    }


class Project:
    def __init__(self, folder, config=None):
        self.folder, self.results = folder, folder / "results"
        self.config = config or tiny_config()
        self.environment = dict(os.environ)
        if not (folder / "Snakefile").exists():
            write_project(folder)

    def copy(self, folder):
        """As from another machine: without Snakemake's records, and with new file times."""
        without_records = shutil.ignore_patterns(".snakemake")
        shutil.copytree(self.folder, folder, ignore=without_records, copy_function=shutil.copyfile)
        return Project(folder)

    def start(self, *arguments, cores=1, **options):
        (self.folder / "config/config.yaml").write_text(yaml.safe_dump(self.config, sort_keys=False))
        return subprocess.Popen(
            [sys.executable, "-m", "snakemake", "--cores", str(cores), *arguments],
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            **options,
        )

    def run(self, *arguments, fails=False, **options):
        """What Snakemake printed."""
        process = self.start(*arguments, **options)
        printed = process.communicate()[0]
        assert bool(process.returncode) == fails, printed
        assert "Traceback" not in printed, printed
        return printed

    def files(self):
        """The identity of each result: a file that is written again has another."""
        paths = [*self.results.glob("experiments/**/*.nc"), *self.results.glob("figures/fig*")]
        return {str(path.relative_to(self.results)): path.stat().st_mtime_ns for path in paths}

    def rerun(self, *arguments):
        """The results that a run writes."""
        before = self.files()
        self.run(*(arguments or TARGETS))
        return {file for file, identity in self.files().items() if before.get(file) != identity}

    def dataset(self, file):
        return xr.load_dataset(self.results / "experiments" / file)

    def edit_library(self, file, old, new):
        """Edit a private copy of the package, which the project then uses."""
        private = self.folder / "library"
        if not private.exists():
            shutil.copytree(PACKAGE, private / "inregion")
            self.environment["PYTHONPATH"] = str(private)
        path = private / "inregion" / file
        text = path.read_text()
        assert old in text
        path.write_text(text.replace(old, new, 1))


def of_experiment(files, name):
    return {file for file in files if file.startswith(f"experiments/{name}/")}


def of_figure(files, target):
    return {file for file in files if Path(file).name.startswith(target)}


def assert_same_results(project, other):
    """Equal numbers in every region, and equal bytes in every figure."""
    regions = sorted(project.results.glob("experiments/**/region.nc"))
    figures = sorted(project.results.glob("figures/*"))
    assert regions and figures
    for path in regions:
        file = path.relative_to(project.results / "experiments")
        ours, theirs = (
            each.dataset(file).drop_vars("kernel_seconds", errors="ignore") for each in (project, other)
        )
        xr.testing.assert_equal(ours, theirs)
    for path in figures:
        assert path.read_bytes() == (other.results / "figures" / path.name).read_bytes(), path.name
