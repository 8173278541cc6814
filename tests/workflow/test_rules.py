"""What the rules ask for, read from dry runs of the real command."""

import json
import re
import shlex
from pathlib import Path

import pytest
import xarray as xr
import yaml
from shared_files import ROOT
from workflow_project import QUBIT, Project, outputs

from inregion.analysis.certify import certify_problem
from inregion.data.stored import data_from_dataset
from inregion.estimation.problem import Problem
from inregion.estimation.stored import estimate_from_dataset
from inregion.settings import Settings
from inregion.stages import words
from inregion.stages.fingerprint import imported_by, modules_of

SAMPLING = {"sample_levels", "integrate"}
WITH_LADDER = SAMPLING | {"place_ladder", "find_interior"}
# A setting, its new value, and the stages whose own command it changes. Snakemake re-runs what follows them.
REACH = {
    "seed": (2, WITH_LADDER | {"simulate"}),
    "outcomes": (7, {"simulate"}),
    "copies_per_outcome": (201, {"simulate"}),
    "true_rank": (2, {"simulate"}),
    "rank": (2, {"simulate"}),
    "clear_at": (0.9, {"simulate"}),
    "measurement": ("mub", {"simulate"}),
    "state": ("H", {"simulate"}),
    "white_noise": (0.1, {"simulate"}),
    "quantities": (["purity"], {"conclude", "write_report"}),
    "dims": ([2], {"simulate"}),
    "fast": (True, {"certify_without_sampling"}),
    "levels": (25, SAMPLING | {"place_ladder"}),
    "prior_scale": (3, WITH_LADDER),
    "target_error": (0.03, SAMPLING),
    "min_steps": (30_000, SAMPLING),
    "max_steps": (10**6, SAMPLING),
    "sampler": ("gradient", {"sample_regions"}),
}


def stage_of(command):
    return shlex.split(command)[4]


@pytest.fixture(scope="module")
def changed(tmp_path_factory):
    """The commands that differ once each experiment has changed the setting that it is named after."""
    experiments = {key: QUBIT | {"priors": ["uniform", "gaussian"]} for key in REACH}
    figures = {"methods": ["target_error"], "case_a": ["seed", "rank"]}
    project = Project(tmp_path_factory.mktemp("reach"), {"experiments": experiments, "figures": figures})
    before = project.commands()
    for key, (value, _) in REACH.items():
        experiments[key][key] = value
    figures["case_a"].reverse()
    project.config["experiments"] = dict(reversed(experiments.items()))
    return {file: command for file, command in project.commands().items() if before.get(file) != command}


@pytest.mark.parametrize("key", REACH)
def test_a_setting_reaches_just_the_stages_that_use_it(changed, key):
    assert {stage_of(changed[file]) for file in changed if f"/{key}/" in file} == REACH[key][1]


def test_the_scale_of_the_gaussian_prior_leaves_the_uniform_one_alone(changed):
    assert all("/gaussian/" in file for file in changed if "/prior_scale/" in file)


def test_the_target_error_does_not_resample_the_papers_fixed_steps(changed):
    assert [file for file in changed if "/paper/" in file] == [
        "experiments/target_error/uniform/paper/region.nc"
    ]


def test_the_order_of_panels_counts_and_the_order_of_keys_does_not(changed):
    shown = {file: command for file, command in changed.items() if re.match("figures/fig(?!S2)", file)}
    assert {Path(file).name[:5] for file in shown} == {"fig07", "fig09", "figS3"}
    assert all('--cases=["rank/uniform"' in command for command in shown.values())


@pytest.mark.parametrize("overlay", ["quick", pytest.param("sweep", marks=pytest.mark.slow)])
def test_the_shipped_configs_draw_every_figure_and_plan_without_writing(tmp_path, overlay):
    project = Project(tmp_path, yaml.safe_load((ROOT / "config/config.yaml").read_text()))
    targets = "all data estimates theory ladders interiors levels regions densities hops figures schematics"
    files = project.planned(*targets.split(), "sweeps", "summary", "--configfile", f"config/{overlay}.yaml")
    drawn = {Path(file).name.split("_")[0] for file in files if file.endswith(".png")} - {"sweep"}
    assert drawn == {f"fig{n:02}" for n in range(1, 16)} | {f"figS{n}" for n in range(1, 5)}
    assert all((ROOT / "workflow/report" / f"{figure}.rst").read_text("utf-8") for figure in drawn)
    assert not list(tmp_path.glob("results*"))


@pytest.mark.slow
def test_a_printed_command_can_be_pasted_and_gives_the_same_file(project, finished):
    file = "experiments/edge/estimate.nc"
    printed = project.run("--dry-run", "--printshellcmds", "--force", f"results/{file}")
    assert outputs(printed) == {file}
    (project.results / file).unlink()
    project.shell(re.search("Shell command: (.*)", printed)[1], check=True)
    xr.testing.assert_identical(project.dataset("edge/estimate.nc"), finished.dataset("edge/estimate.nc"))


def test_the_rules_hand_on_every_setting_that_the_library_uses(finished):
    data, estimate = finished.dataset("edge/data.nc"), finished.dataset("edge/estimate.nc")
    problem = Problem(data_from_dataset(data), estimate_from_dataset(estimate))
    direct = certify_problem(problem, Settings(seed=1, experiment="edge", levels=24, target_error=0.02))
    region = finished.dataset("edge/uniform/region.nc")
    xr.testing.assert_equal(region, direct)
    assert json.loads(region.attrs["settings"]).items() >= (QUBIT | {"rank": 1, "levels": 24}).items()


def test_lint_wishes_for_nothing_but_conda(tmp_path):
    remarks = re.findall(r"^ +\* (.*)", Project(tmp_path).run("--lint", fails=True), re.MULTILINE)
    assert set(remarks) == {"Specify a conda environment or container for each rule.:"}


@pytest.mark.parametrize("value", ["Bell", "10", "null", "1e3", "a=b 'c'", 0.5, [0, 2], {"é": "X"}])
def test_a_setting_arrives_as_it_was_sent(value):
    assert words.parse([words.word("target", value), "--out", "a=b"]) == (
        {"target": value},
        {"out": [Path("a=b")]},
    )


@pytest.mark.parametrize(
    ("stage", "figure", "apart"),
    [
        *(("draw", name, "sampling") for name in ("capacity", "densities", "hops", "mixing", "plausible")),
        ("tabulate", None, "sampling"),
        ("estimate", None, "sampling"),
        *((stage, None, "figures") for stage in (*sorted(WITH_LADDER), "simulate", "sample_regions")),
    ],
)
def test_drawing_and_sampling_share_no_code_that_would_rerun_the_other(stage, figure, apart):
    packages = {part for module in imported_by(modules_of(stage, figure)) for part in module.split(".")}
    assert not packages & {"workflow", "cli", "report", apart}
