"""Folders from the `inregion init` of earlier releases. Never edit the files in folder_1_*/."""

import shutil
from pathlib import Path

import pytest
from shared_files import ROOT
from workflow_project import QUBIT_COUNTS, TARGETS, of_experiment, of_figure, outputs

from inregion.cli.main import main

ADDED = """
rule {name}:
    input:
        this_run.files("estimate"),
    output:
        "results/{name}.txt",
    params:
        note=config.get("note", "first"),
    shell:
        "echo {{params.note}} > {{output}}"
"""


def aged(project, release):
    pytest.importorskip("snakemake", "9.27", reason="the Snakefile of an old folder asks for that version")
    for part in ("workflow", "profiles"):
        shutil.rmtree(project.folder / part)
    shutil.copytree(Path(__file__).with_name(f"folder_{release}"), project.folder, dirs_exist_ok=True)
    return project


@pytest.fixture
def old(project):
    return aged(project, "1_0_0")


def test_it_follows_a_changed_setting_although_its_profile_looks_only_at_dates(old):
    old.config["experiments"]["edge"]["copies_per_outcome"] = 300
    printed = old.run("--dry-run", *TARGETS)
    assert outputs(printed) == of_experiment(old.files(), "edge") | of_figure(old.files(), "fig08")
    assert "init --update" in printed and "was edited" not in printed


@pytest.mark.slow
def test_added_rules_run_wherever_they_are_and_never_on_stale_results(old):
    old.append("Snakefile", ADDED.format(name="mine"))
    old.append("workflow/rules/figures.smk", ADDED.format(name="ours"))
    shutil.copy(old.results / "experiments/inside/estimate.nc", old.results / "experiments/edge")
    printed = old.run("mine", "ours")
    assert outputs(printed) == {"experiments/edge/estimate.nc", "mine.txt", "ours.txt"}
    assert "rules/figures.smk was edited" in printed
    assert old.planned("mine", "--config", "note=second") == {"mine.txt"}
    old.config["experiments"]["cz"] = {"data": "examples/gate.csv", "gate": "CZ"}
    planned = outputs(old.run("--dry-run"))
    assert {"summary.md", "figures/figS2_plausible.png", "experiments/cz/uniform/report.html"} <= planned


@pytest.mark.slow
def test_the_rules_of_1_1_0_still_make_every_kind_of_file(project):
    old = aged(project, "1_1_0")
    (old.folder / "counts.csv").write_text(QUBIT_COUNTS)
    old.config["experiments"]["lab"] = {"data": "counts.csv", "target": "H", "sampler": "auto"}
    old.config["figures"] |= {"densities": ["inside"], "hops": ["edge"], "methods": ["edge"]}
    old.config["points"] = {"densities": 10**4, "hops": 10**4}
    old.config["sweeps"] = {"few": {"experiment": "edge", "copies_per_outcome": [20, 50]}}
    old.run("fig01", "fig08", "fig10", "fig11", "fig14", "figS1", "figS2", "summary", "sweeps", "lab_reports")
    assert len(list(old.results.glob("figures/*.pdf"))) == 9  # with figure 7, which was there
    assert (old.results / "experiments/lab/uniform/report.html").exists()


def test_update_renews_the_rules_and_loses_nothing(project, capsys):
    old = aged(project, "1_1_0")
    for file in ("Snakefile", "config/quick.yaml", "workflow/rules/data.smk"):
        old.append(file, "# My edit.")
    for _ in range(2):
        assert main(["init", "--update", str(old.folder)]) == 0
    printed = capsys.readouterr().out
    assert "workflow/rules/data.smk" in printed and printed.endswith("The folder is up to date.\n")
    for file in ("Snakefile", "config/quick.yaml", "before-update-1/workflow/rules/data.smk"):
        assert "# My edit." in (old.folder / file).read_text()
    for path in (ROOT / "workflow/rules").iterdir():
        assert (old.folder / "workflow/rules" / path.name).read_text() == path.read_text()


def test_update_refuses_a_folder_that_init_did_not_make(tmp_path, capsys):
    assert main(["init", "--update", str(tmp_path)]) == 1
    assert "no workflow/Snakefile" in capsys.readouterr().err and not list(tmp_path.iterdir())
