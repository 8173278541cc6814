"""A throw-away project in which tests run the real Snakemake command."""

import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import xarray as xr
import yaml

from inregion.cli.init import write_project
from inregion.stages.fingerprint import PACKAGE

QUBIT = {"dimension": 2, "outcomes": 6, "copies_per_outcome": 200}
QUBIT_COUNTS = "H,480\nV,520\nD,700\nA,300\nR,610\nL,390"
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
    def __init__(self, folder, config=None, lab=False):
        """A laboratory's folder keeps its own config, unless one is given."""
        self.folder, self.results = folder, folder / "results"
        self.config = config or (None if lab else tiny_config())
        self.environment = dict(os.environ)
        if not (folder / "Snakefile").exists():
            write_project(folder, lab)

    def copy(self, folder):
        """With Snakemake's records and the files' times."""
        shutil.copytree(self.folder, folder)
        return Project(folder)

    def append(self, file, text):
        (self.folder / file).parent.mkdir(parents=True, exist_ok=True)
        with (self.folder / file).open("a", encoding="utf-8") as stream:
            stream.write(f"\n{text}\n" if stream.tell() else f"{text}\n")

    def start(self, *arguments, cores=1, inside=".", prefix=(), **options):
        if self.config:
            (self.folder / "config").mkdir(exist_ok=True)
            (self.folder / "config/config.yaml").write_text(yaml.safe_dump(self.config, sort_keys=False))
        return subprocess.Popen(
            [*prefix, sys.executable, "-m", "snakemake", "--cores", str(cores), *arguments],
            cwd=self.folder / inside,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            **options,
        )

    def run(self, *arguments, fails=False, **options):
        """What Snakemake printed."""
        process = self.start(*arguments, **options)
        printed = process.communicate()[0]
        assert bool(process.returncode) == fails, printed
        assert "Traceback" not in printed, printed
        return printed

    def planned(self, *arguments):
        """The results that a dry run would write."""
        return outputs(self.run("--dry-run", *(arguments or TARGETS)))

    def commands(self, *arguments):
        """The command of every job, by its first output."""
        printed = self.run("--dry-run", "--printshellcmds", "--forceall", *arguments)
        commands = re.findall(r"^Shell command: (python .*)", printed, re.MULTILINE)
        return {re.search(r"--out results/(\S+)", command)[1]: command for command in commands}

    def shell(self, command, **options):
        """As pasted by a user whose environment is active."""
        path = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
        return subprocess.run(
            command, shell=True, cwd=self.folder, env=self.environment | {"PATH": path}, **options
        )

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


def outputs(printed):
    lines = re.findall(r"^ +output: (.*)", printed, re.MULTILINE)
    return {file.removeprefix("results/") for line in lines for file in line.split(", ")}


def wait_until(condition, process):
    while not condition():
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.01)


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
