"""Random configs: none may give a traceback, a RuntimeWarning, a NaN, an empty panel or unlabelled theory.

Snakemake plans each config, and its commands are run here in one process, so that the figures can be
inspected. Set KEEP to a folder to look at them afterwards.
"""

import contextlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import traceback
import warnings
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
import xarray as xr
import yaml
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from benchmarks.tools import header, in_processes, row
from inregion.cli.init import write_project
from inregion.paper.simulation.design import Design
from inregion.paper.simulation.measurements import square_root_measurement
from inregion.paper.theory.ellipsoid import drop_of_credibility
from inregion.seeds import generator
from inregion.spaces.basis import to_traceless
from inregion.stages import draw, words
from inregion.stages.job import Job
from inregion.storage.variables import complex_values

CONFIGS = 42
MEASUREMENTS = ("square-root", "sic", "mub", "pauli", "own.npz")
PRIORS = ("uniform", "gaussian", "bures", "jeffreys", "own.py")
SWEEPS: dict[str, list[Any]] = {
    "copies_per_outcome": [1, 1000],
    "white_noise": [0.0, 0.5],
    "seed": [1, 2],
    "measurement": ["square-root", "sic"],
    "credibility": [0.5, 0.99],
    "priors": ["uniform", "gaussian"],
}


def random_config(number: int) -> dict[str, Any]:
    """One experiment, listed under every figure that accepts it. The dimensions, priors and methods cycle."""
    rng, dimension = generator(0, "config", number), 2 + number % 7
    possible = [each for each in MEASUREMENTS if not Design(dimension, measurement=each).missing_dimension]
    keys: dict[str, Any] = {
        "dimension": dimension,
        "measurement": str(rng.choice(possible)),
        "copies_per_outcome": float(f"{10 ** rng.choice([-0.3, 0, 1, 2, 3, 4, 5, 6]):.1g}"),
        "true_rank": int(rng.integers(1, dimension + 1)),
        "white_noise": float(rng.choice([0, 0, 0.01, 0.5])),
        "priors": [PRIORS[number % 5]],
        "credibility": float(rng.choice([0.68, 0.95, 0.999])),
    }
    if keys["measurement"] == "square-root":
        keys["outcomes"] = int(rng.choice([dimension**2, 2 * dimension**2, dimension**3]))
    if number % 4 == 0:
        keys["target"] = "mixed"
    lists = ["methods", "hops", "complexity", str(rng.choice(["case_a", "case_b", "large"]))]
    config: dict[str, Any] = {
        "seed": number,
        "method": "paper" if number % 3 == 1 else "exact",
        "target_error": 0.05,
        "levels": 24,
        "min_steps": 4000,
        "max_steps": 300_000,
        "experiments": {"trial": keys},
        "figures": {name: ["trial"] for name in lists + ["densities"] * (dimension == 2)},
        "points": {"densities": 50_000, "hops": 20_000},
    }
    config["figures"] |= {"formats": ["png"], "width": str(rng.choice(["double", "single"]))}
    if keys["priors"][0] in PRIORS[:2] and dimension <= 5:
        key = list(SWEEPS)[number // 5 % len(SWEEPS)]
        config["sweeps"] = {"over": {"experiment": "trial", key: SWEEPS[key], "repeats": 1 + number % 2}}
    return config


def faults_of(folder: Path, *arguments: str) -> list[str]:
    """Run what Snakemake would with these arguments, but for the schematics, which no config changes."""
    command = [sys.executable, "-m", "snakemake", "--dry-run", "--printshellcmds", "--cores=1", *arguments]
    plan = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if plan.returncode:
        return [f"not planned: {plan.stderr[-500:]}"]
    faults = []
    for line in re.findall(
        r"^Shell command: python -P -m inregion.stages (.*?) > \S+ 2>&1", plan.stdout, re.M
    ):
        stage, *rest = shlex.split(line)
        if "--figure=schematics" not in line:
            with contextlib.chdir(folder):
                faults += [f"{stage} {Path(rest[-1]).name}: {fault}" for fault in _job_faults(stage, rest)]
            if faults and "Traceback" in faults[-1]:
                break
    return faults


def _job_faults(stage: str, arguments: list[str]) -> Iterator[str]:
    job, figures, contents = Job(*words.parse(filter(None, arguments))), [], draw.file_contents

    def keep(figure: Figure, *others: Any) -> Any:
        figures.append(figure)
        return contents(figure, *others)

    with (
        warnings.catch_warnings(record=True, action="always") as caught,
        contextlib.redirect_stdout(io.StringIO()),
        patch.object(draw, "file_contents", keep),
    ):
        try:
            import_module(f"inregion.stages.{stage}").run(job)
        except Exception:
            yield traceback.format_exc(limit=-2)
            return
        finally:
            shutil.rmtree(job.scratch)
    yield from {f"{each.category.__name__}: {each.message}" for each in caught if _matters(each)}
    for figure in figures:
        yield from figure_faults(figure)
        yield from _theory_faults(figure, job)
    for path in job.files["out"] + job.files.get("table", []):
        if path.suffix in (".md", ".csv") and re.search(r"\bnan\b", path.read_text(), re.IGNORECASE):
            yield "NaN in the table"
        if path.name == "region.nc":
            region = xr.load_dataset(path)
            yield from (f"NaN in {name}" for name, values in region.items() if values.isnull().any())


def _matters(warning: warnings.WarningMessage) -> bool:
    """NumPy hides the remark that netCDF4 was built for another size of array, so no log has it."""
    is_hidden = "ndarray size changed" in str(warning.message)
    return issubclass(warning.category, RuntimeWarning | UserWarning) and not is_hidden


def figure_faults(figure: Figure) -> Iterator[str]:
    if re.search(r"\b(nan|inf)\b", _text(figure), re.IGNORECASE):
        yield "a NaN is printed"
    for number, axes in enumerate(figure.axes):
        if axes.axison and axes.get_label() != "<colorbar>" and not _shows_data(axes):
            yield f"panel {number} is empty"


def _shows_data(axes: Axes) -> bool:
    """Whether some point or cell lies within the panel's limits."""
    points = [np.asarray(line.get_xydata(), float) for line in axes.lines]
    x, y = np.concatenate([np.empty((0, 2)), *points]).T
    (left, right), (low, high) = sorted(axes.get_xlim()), sorted(axes.get_ylim())
    cells = (each.get_array() for each in [*axes.collections, *axes.images])
    has_cells = any(each is not None and np.ma.count(each) > 1 for each in cells)
    return has_cells or bool(((left <= x) & (x <= right) & (low <= y) & (y <= high)).any())


def _theory_faults(figure: Figure, job: Job) -> Iterator[str]:
    """Closed forms are for the uniform prior, and the ellipsoid for a region clear of the boundary."""
    text = _text(figure)
    if "large-$N$" not in text and "densities" not in job.files:
        return
    for path, region in zip(job.files.get("theory", []), job.files.get("region", []), strict=False):
        if xr.load_dataset(region).attrs["prior"] != "uniform" and "uniform prior" not in text:
            yield "theory of the uniform prior is drawn beside another without saying so"
        if _is_cut(path.parent) and not re.search(r"\b(cuts?|does not apply)\b", text):
            yield "the ellipsoid is drawn for a region that the boundary cuts, without saying so"
    for path in job.files.get("densities", []):
        if _is_cut(path.parent) and not re.search(r"\b(cuts?|does not apply)\b", text):
            yield "a cut region is set against the whole ellipsoid, without saying so"


def _is_cut(experiment: Path) -> bool:
    """Whether the estimate has full rank, and yet some point of its 80% ellipsoid is no state."""
    estimate = xr.load_dataset(experiment / "estimate.nc")
    state, fisher = complex_values(estimate, "rho_ml"), estimate["fisher"].values
    units = np.random.default_rng(0).standard_normal((len(fisher), 2000))
    units *= np.sqrt(2 * drop_of_credibility(len(state), 0.8)) / np.linalg.norm(units, axis=0)
    surface = state + to_traceless(np.linalg.solve(np.linalg.cholesky(fisher).T, units).T)
    return bool(estimate["rank"] == len(state) and np.linalg.eigvalsh(surface).min() < 0)


def _text(figure: Figure) -> str:
    return " ".join(" ".join(text.get_text() for text in figure.findobj(Text)).split())


def tried(number: int, parent: Path) -> list[str]:
    folder, config = parent / f"config{number:02}", random_config(number)
    write_project(folder)
    (folder / "config/config.yaml").write_text(yaml.safe_dump(config))
    (folder / "own.py").write_text("def log_prior(state):\n    return 5 * state[0, 1].imag\n")
    dimension = config["experiments"]["trial"]["dimension"]
    own = square_root_measurement(generator(0, "own", number), dimension, 3 * dimension**2).effects
    np.savez(folder / "own.npz", effects=own[dimension:])  # at an unknown rate, since some are left out
    return faults_of(folder)


def run() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        parent = Path(os.environ.get("KEEP") or scratch).absolute()
        found = in_processes(tried, range(CONFIGS), [parent] * CONFIGS)
    header("config", "method", "experiment", "faults")
    for number, faults in enumerate(found):
        config = random_config(number)
        row(number, config["method"], config["experiments"]["trial"], "; ".join(faults) or "none")
    if failed := sum(map(bool, found)):
        sys.exit(f"{failed} of {CONFIGS} configs have faults")
