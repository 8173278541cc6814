"""Changed parameters give right figures: the manual's examples, some random configs, and the user's files."""

import re

import numpy as np
import pytest
import yaml
from matplotlib.figure import Figure
from shared_files import ROOT
from workflow_project import Project, of_experiment

from benchmarks.configs import faults_of, figure_faults, tried

MANUAL = (ROOT / "docs/workflow.md").read_text("utf-8")
EXAMPLES = re.findall(r"^\| .* \| `(.*)` \|$", MANUAL.split("\n## ")[1], re.MULTILINE)
ROUGH = ("target_error=0.1", "levels=24", "min_steps=2000", "max_steps=20000")


def test_the_manual_opens_with_its_examples():
    assert len(EXAMPLES) >= 7 and all(isinstance(yaml.safe_load(each), dict) for each in EXAMPLES)


@pytest.mark.slow
@pytest.mark.parametrize("example", EXAMPLES)
def test_an_example_of_the_manual(tmp_path, example):
    Project(tmp_path).append("mine.yaml", example)
    shown = "figures={case_b: [case_b_d2_r1]}"
    targets = ("fig08", "sweeps", "lab_reports")
    assert faults_of(tmp_path, *targets, "--configfile", "mine.yaml", "--config", shown, *ROUGH) == []
    assert list(tmp_path.glob("results/figures/fig08*"))
    for page in tmp_path.glob("results/experiments/*/*/report.html"):
        assert re.search("true value.*0.995", page.read_text(), re.DOTALL)
    assert ("target" in example) == bool(list(tmp_path.glob("results/experiments/*/*/report.html")))


@pytest.mark.slow
@pytest.mark.parametrize("overlay", ["measurements", "priors"])
def test_an_example_overlay_can_be_planned(tmp_path, overlay):
    project = Project(tmp_path)
    project.config = None
    planned = project.planned("sweeps", "fig08", "--configfile", f"config/{overlay}.yaml")
    assert f"results-{overlay}/sweeps/{overlay}.csv" in planned


@pytest.mark.slow
@pytest.mark.parametrize("number", [1, 14, 15])
def test_a_random_config(tmp_path, number):
    assert tried(number, tmp_path) == []


def test_an_empty_panel_and_a_nan_are_noticed():
    figure = Figure()
    full, outside, unknown = figure.subplots(1, 3)
    for axes, y in ((full, 1), (outside, 1), (unknown, np.nan)):
        axes.plot([0], [y], "o")
    outside.set(ylim=(2, 3), title=f"{np.nan}")
    assert list(figure_faults(figure)) == ["a NaN is printed", "panel 1 is empty", "panel 2 is empty"]


@pytest.mark.slow
def test_a_file_of_the_users_reruns_just_what_follows_from_it(project):
    project.append("mine.py", "def log_prior(state):\n    return state[0, 0].real")
    np.save(project.folder / "ket.npy", [1, 1j])
    project.config["experiments"]["own"] = {
        "dimension": 2,
        "state": "ket.npy",
        "priors": ["uniform", "mine.py"],
    }
    project.run("ladders")
    project.append("mine.py", "STRENGTH = 2")
    assert project.planned("ladders") == {"experiments/own/mine/ladder.nc"}
    np.save(project.folder / "ket.npy", [1, -1j])
    assert project.planned("ladders") == of_experiment(project.files(), "own")
