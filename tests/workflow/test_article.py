"""The folder of `inregion init --lab`, and experiments for which nothing is sampled."""

import csv
import re
import shlex
import shutil
import subprocess
from importlib import import_module

import numpy as np
import pytest
import yaml
from shared_files import ROOT
from workflow_project import QUBIT_COUNTS, Project, outputs

import inregion
from inregion.cli.main import main
from inregion.stages import words
from inregion.stages.job import Job
from inregion.workflow.complaints import parse
from inregion.workflow.experiments import subjects

MANUAL = (ROOT / "docs/laboratory.md").read_text("utf-8")
TABLES = {"quantities.csv", "quantities.tex"}
COLUMNS = ["estimate", "error", "lower", "upper"]


def concluded(name):
    return {f"experiments/{name}/uniform/{file}" for file in ("result.nc", "report.html", "plots")}


def from_the_start(name):
    return concluded(name) | {f"experiments/{name}/data.nc"}


def assert_rows_equal(project, name, direct):
    with (project.results / "quantities.csv").open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    assert header == ["experiment", "quantity", *COLUMNS]
    found = {quantity: list(map(float, numbers)) for its, quantity, *numbers in rows if its == name}
    assert list(found) == list(direct["quantity"].values)
    np.testing.assert_allclose(list(found.values()), direct[COLUMNS].to_array().T, rtol=0, atol=1e-9)


@pytest.mark.slow
def test_the_folder_runs_as_it_is_and_an_edit_reruns_one_experiment_and_the_tables(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    project = Project(tmp_path, lab=True)
    experiments = yaml.safe_load((tmp_path / "config/config.yaml").read_text())["experiments"]
    printed = project.run()
    assert outputs(printed) == TABLES.union(*map(from_the_start, experiments))
    assert "Warning" not in printed
    for name, keys in experiments.items():
        reading = {"calibration": keys.pop("calibration", None), "process": "gate" in keys}
        assert_rows_equal(project, name, inregion.certify(inregion.load(keys.pop("data"), **reading), **keys))
    for plot in ("bell/uniform/plots/city.pdf", "gate/uniform/plots/ptm.png"):
        assert (project.results / "experiments" / plot).exists()

    counts = tmp_path / "counts/example_bell.csv"
    counts.write_text(counts.read_text().replace("XX,487", "XX,87"))
    printed = project.run()
    assert outputs(printed) == TABLES | from_the_start("bell")
    assert "bell/uniform/result.nc: No state explains these counts" in printed

    if shutil.which("pdflatex"):
        example = re.search(r"```latex\n(.*?)```", MANUAL, re.DOTALL)[1]
        (tmp_path / "article.tex").write_text("\\documentclass{article}\n" + example)
        subprocess.run(["pdflatex", "-halt-on-error", "article"], check=True, stdin=subprocess.DEVNULL)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Every input and basis has the same total")
def test_the_new_keys_reach_the_numbers_and_the_papers_targets_sample_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    asking = {"target": "000+111", "quantities": {"S": "entropy"}, "cut": [1], "fast": True}
    experiments = {
        "7": {"data": "examples/gate.csv", "gate": "my gate.npy", "lossy": True, "seed": 3},
        "made_up": {"dimension": 12, "outcomes": 200, "dims": [2, 3, 2], "state": "000+111", **asking},
    }
    project = Project(tmp_path, {"experiments": experiments}, lab=True)
    np.save("my gate", np.diag([1, 1, 1, -1]))
    commands = project.commands("lab_article", "summary", "regions", "levels", "theory", "estimates")
    stages = ["simulate", "read_counts", "certify_without_sampling", "tabulate_quantities", "tabulate"]
    assert {command.split()[4] for command in commands.values()} == set(stages)
    for stage in stages:
        for command in (each for each in commands.values() if each.split()[4] == stage):
            import_module(f"inregion.stages.{stage}").run(Job(*words.parse(shlex.split(command)[5:-3])))

    gate = inregion.load("examples/gate.csv", process=True, lossy=True)
    assert_rows_equal(project, "7", inregion.certify(gate, gate="my gate.npy", seed=3))
    assert "--operators 'my gate.npy'" in commands["experiments/7/uniform/result.nc"]
    assert_rows_equal(project, "made_up", inregion.certify("results/experiments/made_up/data.nc", **asking))
    result = project.dataset("made_up/uniform/result.nc")
    assert (result.attrs["subsystems"], result.attrs["cut"]) == ("2 3 2", "1")
    np.testing.assert_allclose(result["true_value"].sel(quantity=["fidelity", "S"]), [1, 0], atol=1e-6)
    summary = (project.results / "summary.md").read_text("utf-8")
    assert "7: Credible regions are left out for a process" in summary
    assert re.search(r"\| made_up \|.*Closed form", summary) and "nan" not in summary


@pytest.mark.slow
def test_the_regions_of_a_gate_are_refused_by_name(tmp_path):
    printed = Project(tmp_path, lab=True).run("-n", "results/experiments/gate/uniform/region.nc", fails=True)
    assert "experiments.gate is a process" in printed


def test_the_manuals_config_is_accepted():
    example = yaml.safe_load(re.search(r"```yaml\n(.*?)```", MANUAL, re.DOTALL)[1])
    assert not any(keys.is_sampled for keys in subjects(parse(example), "1.2.0").values())


def test_update_renews_it_as_a_laboratorys_folder_and_leaves_the_counts_alone(tmp_path):
    assert main(["init", "--lab", str(tmp_path)]) == 0
    shipped = {name: (tmp_path / name).read_text() for name in ("Snakefile", "workflow/rules/data.smk")}
    (tmp_path / "workflow/rules/data.smk").write_text("# Of an earlier release.")
    (tmp_path / "counts/example_bell.csv").write_text(QUBIT_COUNTS)
    for name in ("Snakefile", "counts/example_gate.csv"):
        (tmp_path / name).unlink()
    assert main(["init", "--update", str(tmp_path)]) == 0
    assert {name: (tmp_path / name).read_text() for name in shipped} == shipped
    assert (tmp_path / "counts/example_bell.csv").read_text() == QUBIT_COUNTS
    assert not (tmp_path / "counts/example_gate.csv").exists()
    assert {path.name for path in (tmp_path / "config").iterdir()} == {"config.yaml", "README.md"}


def test_one_kind_of_folder_is_not_turned_into_the_other(tmp_path, capsys):
    assert main(["init", str(tmp_path)]) == 0
    assert main(["init", "--lab", str(tmp_path)]) == main(["init", "--update", "--lab", str(tmp_path)]) == 1
    assert "was not made with --lab" in capsys.readouterr().err
    assert not (tmp_path / "counts").exists()
