"""A bad config is refused before any job, by a message with the key and the remedy."""

import re

import pytest
import yaml
from shared_files import ROOT
from snakemake.utils import update_config
from workflow_project import Project, tiny_config

from inregion.errors import InputError
from inregion.workflow import config
from inregion.workflow.plan import Plan


def overlaid(text):
    values = tiny_config()
    update_config(values, yaml.safe_load(text))
    return values


@pytest.mark.parametrize(
    ("overlay", "message"),
    [
        ("sed: 1", "sed is not a known key; did you mean seed?"),
        ("experiments: {edge: {outcome: 9}}", "experiments.edge.outcome is not a known key; did you mean"),
        ("seed: one", "seed is 'one'; give a number"),
        ("seed: true", "seed is True; give a number"),
        ("seed: 1.5", "seed is 1.5; give a whole number"),
        ("method: fast", "method is 'fast'; choose 'exact' or 'paper'"),
        ("target_error: .nan", "target_error is nan; give a finite number"),
        ("max_steps: 1000", "max_steps is 1000; give at least min_steps"),
        ("outdir: 'a{b}'", "outdir is 'a{b}'; give a path without braces"),
        ("experiments: {edge: {outcomes: 3}}", "experiments.edge.outcomes is 3; at dimension 2, give from 4"),
        ("experiments: {edge: {outcomes: 1e9}}", "to 1048576"),
        ("experiments: {edge: {dimension: 64}}", "experiments.edge.dimension is 64; give at most 32"),
        ("experiments: {edge: {rank: 3}}", "experiments.edge.rank is 3; give at most the dimension, 2"),
        ("experiments: {edge: {clear_at: 0.9}}", "clear_at asks for a state of full rank; remove one"),
        ("experiments: {edge: {copies_per_outcome: 1e15}}", "edge.copies_per_outcome is 1e+15; give"),
        ("experiments: {edge: {priors: []}}", "experiments.edge.priors is []; list at least 1"),
        ("experiments: {edge: {priors: uniform}}", "give a list in square brackets"),
        ("experiments: {edge: {data: a.npz}}", "edge.dimension is for simulations; remove it or `data`"),
        ("experiments: {edge: {circular: minus}}", "experiments.edge.circular needs `data`"),
        ("experiments: {lab: {data: absent.npz}}", "experiments.lab.data cannot be read"),
        ("experiments: {new: {dimension: 2}}", "experiments.new.outcomes is missing; add it"),
        ("experiments: {../up: {}}", "give up to 80 letters"),
        ("experiments: {Edge: {dimension: 2, outcomes: 4, copies_per_outcome: 9}}", "would share the folder"),
        ("figures: {large: [egde]}", "figures.large lists egde, which is no experiment; did you mean edge?"),
        ("{figures: {densities: [edge]}, experiments: {edge: {dimension: 3, outcomes: 9}}}", "qubits only"),
        ("sweeps: {n: {experiment: edge}}", "give a list for either copies_per_outcome or seed"),
        ("sweeps: {n: {experiment: gone, seed: [1, 2]}}", "sweeps.n.experiment is gone"),
        ("sweeps: {n: {experiment: edge, copies_per_outcome: [1, 1e20]}}", "sweeps.n.copies_per_outcome"),
    ],
)
def test_a_bad_config_names_the_key_and_the_remedy(overlay, message):
    with pytest.raises(InputError, match=re.escape(message)):
        Plan(overlaid(overlay))


def test_the_command_refuses_a_bad_config_and_writes_nothing(tmp_path):
    project = Project(tmp_path)
    printed = project.run("--config", "experiments={edge: {outcomes: 3}}", fails=True)
    assert "experiments.edge.outcomes is 3" in printed
    assert not project.results.exists()


def test_text_from_the_command_line_means_the_same_as_numbers():
    typed = Plan(overlaid("{max_steps: 1000000, experiments: {edge: {outcomes: 8}, inside: null}}"))
    text = Plan(overlaid("{max_steps: '1e6', experiments: {edge: {outcomes: '8'}, inside: 'null'}}"))
    assert {file: job.key for file, job in text.jobs.items()} == {f: job.key for f, job in typed.jobs.items()}


@pytest.mark.parametrize("overlay", ["config", "quick", "sweep"])
def test_the_shipped_configs_draw_every_figure(overlay):
    values = {}
    for name in ("config", overlay):
        update_config(values, yaml.safe_load((ROOT / "config" / f"{name}.yaml").read_text()))
    figures = Plan(values).figures
    assert {figure.target for figure in figures} >= {f"fig{n:02}" for n in range(1, 16)} | {"figS1", "figS2"}
    assert all((ROOT / "workflow/report" / f"{figure.caption}.rst").read_text() for figure in figures)


def test_the_readme_describes_every_key():
    readme = (ROOT / "config/README.md").read_text()
    sections = (config.Config, config.Experiment, config.Figures, config.Points, config.Sweep)
    keys = {key for section in sections for key in section.model_fields}
    assert {key for key in keys if not re.search(rf"[`.]{key}`", readme)} == set()
