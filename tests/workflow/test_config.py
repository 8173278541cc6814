"""A bad config is refused before any job, by a message with the key and the remedy."""

import inspect
import re

import numpy as np
import pytest
import yaml
from shared_files import ROOT
from snakemake.utils import update_config
from workflow_project import Project, tiny_config

from inregion import load
from inregion.errors import InputError
from inregion.workflow import config
from inregion.workflow.complaints import parse
from inregion.workflow.experiments import subjects


def overlaid(text, rules_of="1.2.0"):
    values = tiny_config()
    update_config(values, yaml.safe_load(text))
    return subjects(parse(values), rules_of)


@pytest.mark.parametrize(
    ("overlay", "message"),
    [
        ("sed: 1", "sed is not a known key; did you mean seed?"),
        ("target_eror: 0.1", "target_eror is not a known key; did you mean target_error?"),
        ("Max-Steps: 1000", "did you mean max_steps?"),
        ("priors: [gaussian]", "priors is not a known key"),
        ("points: {mine: 1}", "points.mine is not a known key"),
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
        (
            "experiments: {edge: {target: Bell}}",
            "edge.target cannot be used: the target 'Bell' has dimension 4",
        ),
        ("experiments: {edge: {observables: [XX]}}", "edge.observables cannot be used: observable 'XX'"),
        ("experiments: {edge: {quantities: concurrence}}", "the concurrence is not defined"),
        ("experiments: {edge: {quantities: [fidelity]}}", "needs a target"),
        ("experiments: {edge: {quantities: [beauty]}}", "'beauty' is no quantity"),
        ("experiments: {edge: {state: GHZ}}", "edge.state cannot be used: the state 'GHZ' has dimension 4"),
        ("experiments: {edge: {state: H, true_rank: 2}}", "the state has rank 1, but true_rank is 2"),
        ("experiments: {inside: {state: H}}", "clear_at cannot be met; add white_noise"),
        ("experiments: {edge: {white_noise: 2}}", "edge.white_noise is 2; give at most 1"),
        ("experiments: {edge: {measurement: sick}}", "choose square-root, sic, mub, pauli, or an .npz"),
        ("experiments: {edge: {measurement: sic}}", "outcomes is for square-root measurements"),
        ("experiments: {new: {measurement: mub, dimension: 6}}", "a prime or a power of two"),
        ("experiments: {new: {measurement: pauli, dimension: 3}}", "that is a power of two"),
        ("experiments: {new: {measurement: sic, dimension: 17}}", "a dimension of at most 16"),
        ("experiments: {edge: {measurement: pauli, copies_per_outcome: 0.3}}", "makes from 3 to"),
        ("experiments: {edge: {priors: [flat]}}", "choose uniform, gaussian, bures, jeffreys, or a Python"),
        ("experiments: {edge: {priors: [a/p.py, b/p.py]}}", "list each entry once"),
        ("experiments: {edge: {priors: [bures.py]}}", "a built-in prior has that name"),
        ("experiments: {edge: {priors: [bures], sampler: gradient}}", "cannot take the prior bures"),
        ("sweeps: {n: {experiment: edge, rank: [1, 2]}}", "n.rank cannot be swept, because its search"),
        ("sweeps: {n: {experiment: edge, levels: [30, 3]}}", "sweeps.n.levels.1 is 3; give at least 24"),
        ("sweeps: {n: {experiment: edge, state: [H, null]}}", "sweeps.n.state.1 is None; give a value"),
        ("sweeps: {n: {experiment: edge, prior_scale: [1, 2]}}", "changes only the Gaussian prior"),
        ("sweeps: {n: {experiment: edge, seed: [1, 2], levels: [30, 40]}}", "exactly one key"),
        (
            "{experiments: {a: {data: a.csv}}, sweeps: {n: {experiment: a, seed: [1, 2], repeats: 2}}}",
            "measured",
        ),
        ("experiments: {lab: {data: a.csv, target: 01}}", "lab.target is 1; put it in quotes"),
        ("experiments: {edge: {gate: X}}", "edge.gate needs `data`, since only states are simulated"),
        ("experiments: {edge: {process: true}}", "edge.process needs `data`"),
        ("experiments: {edge: {lossy: true}}", "edge.lossy needs `data`"),
        ("experiments: {edge: {dims: [2, 2]}}", "give numbers whose product is the dimension, 2"),
        ("experiments: {edge: {fast: maybe}}", "edge.fast is 'maybe'; give true or false"),
        ("experiments: {edge: {fast: true}}", "figures.case_b lists edge, which is `fast`"),
        ("experiments: {new: {dimension: 4, cut: [2]}}", "new.cut cannot be used"),
        ("experiments: {new: {dimension: 4, dims: 4, quantities: tangle}}", "the tangle is not defined"),
        ("sweeps: {n: {experiment: edge, fast: [true, false]}}", "n.fast cannot be swept"),
        ("{experiments: {g: {data: a.csv, gate: X}}, figures: {hops: [g]}}", "lists g, which is a process"),
        (
            "{experiments: {g: {data: a.csv, gate: X}}, sweeps: {n: {experiment: g, seed: [1, 2]}}}",
            "sweeps.n.experiment is g, which is a process",
        ),
        ("experiments: {lab: {data: a.csv, by: delay}}", "experiments.lab.by is not a known key"),
        ("experiments: {lab: {data: a.csv, observables: [a=X, a=Z]}}", "list each entry once"),
        ("{method: paper, sampler: gradient}", "sampler is gradient, but the method `paper`"),
        ("experiments: {new: {outcomes: 8}}", "experiments.new.dimension is missing; add it"),
        ("experiments: {../up: {}}", "give up to 80 letters"),
        ("experiments: {Edge: {dimension: 2, outcomes: 4, copies_per_outcome: 9}}", "would share the folder"),
        ("figures: {large: [egde]}", "figures.large lists egde, which is no experiment; did you mean edge?"),
        ("{figures: {densities: [edge]}, experiments: {edge: {dimension: 3, outcomes: 9}}}", "qubits only"),
        ("sweeps: {n: {experiment: edge}}", "give a list for exactly one key"),
        ("sweeps: {n: {experiment: gone, seed: [1, 2]}}", "sweeps.n.experiment is gone"),
        ("sweeps: {n: {experiment: edge, copies_per_outcome: [1, 1e20]}}", "sweeps.n.copies_per_outcome"),
    ],
)
def test_a_bad_config_names_the_key_and_the_remedy(overlay, message):
    with pytest.raises(InputError, match=re.escape(message)):
        overlaid(overlay)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("target: Bel", "target cannot be used: the target 'Bel'"),
        ("observables: [ZQ]", "observables cannot be used: observable 'ZQ'"),
        ("quantities: {S: chhs}", "quantities cannot be used: 'chhs' is no quantity"),
        ("quantities: [[chsh]]", "quantities is [['chsh']]; give a list such as"),
        ("quantities: [fidelity_up_to_phases]", "needs a target"),
        ("quantities: [chsh], observables: {chsh: ZZ}", "quantities cannot be used"),
        ("quantities: [unitarity]", "the unitarity is not defined for a state"),
        ("quantities: [chsh], dims: [3, 3]", "the chsh is not defined for 2 qutrits"),
        ("target: '000', dims: [3, 2]", "target cannot be used"),
        ("dims: [2, 2], cut: [0, 1]", "cut cannot be used"),
        ("dims: [1, 4]", "dims.0 is 1; give at least 2"),
        ("dims: [100, 100]", "whose product is at most 256"),
        ("cut: [0, 0]", "list each entry once"),
        ("fast: true, priors: [bures]", "fast has no closed form for the prior bures"),
        ("gate: CNTO", "gate cannot be used: the gate 'CNTO' is neither a file nor a name"),
        ("gate: Rx(1.57)", "could be in degrees or in radians"),
        ("gate: CZ, dims: [2]", "the gate 'CZ' acts on 2 qubits"),
        ("gate: I, dims: [4, 4]", "is beyond the limit of 3 qubits"),
        ("gate: CZ, process: false", "process is false, but `gate` belongs to a process"),
        ("gate: CZ, target: Bell", "target belongs to a state, and `gate` to a process"),
        ("process: true, observables: [Z]", "observables belongs to a state"),
        ("lossy: true, priors: [gaussian]", "priors belongs to a state, and `lossy` to a process"),
        ("gate: CZ, quantities: [chsh]", "the chsh is not defined for a process"),
        ("gate: CZ, lossy: true, quantities: [unitarity]", "not defined for a lossy process"),
        ("process: true, quantities: [diamond_distance]", "needs a gate"),
    ],
)
def test_a_question_that_no_counts_could_answer_is_refused_before_they_are_read(keys, message):
    with pytest.raises(InputError, match=rf"experiments\.lab\..*{re.escape(message)}"):
        overlaid(f"experiments: {{lab: {{data: absent.csv, {keys}}}}}")


@pytest.mark.parametrize(
    "keys",
    [
        "target: HHHHH, observables: [ZZZZZ], cut: '3,4'",
        "target: 00+11+22+33, quantities: {F: fidelity_up_to_local}",
        "target: 0+4",
        "target: made_by_a_rule.npy, dims: '3,3', quantities: fidelity_up_to_phases",
        "quantities: [S=chsh, entropy]",
        "gate: CCZ, quantities: [diamond_distance], fast: true",
        "gate: made_by_a_rule.npy, lossy: true",
    ],
)
def test_a_question_that_some_counts_could_answer_is_let_through(keys):
    assert overlaid(f"experiments: {{lab: {{data: absent.csv, {keys}}}}}")["lab"].has_report


@pytest.mark.parametrize(
    ("key", "name", "message"),
    [
        ("priors", "raises.py", "log_prior of raises.py failed for a state"),
        ("measurement", "few.npz", "few.npz is not informationally complete: it spans 2 of 4"),
        ("measurement", "large.npz", "large.npz has effects of dimension 3"),
        ("measurement", "other.npz", "either the array 'effects' or 'kets'"),
        ("state", "large.npy", "give 2 amplitudes"),
    ],
)
def test_a_file_is_tried_before_any_job(tmp_path, monkeypatch, key, name, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "raises.py").write_text("def log_prior(state):\n    return state[2, 2]")
    np.savez("few", kets=np.eye(2))
    np.savez("large", kets=np.eye(3))
    np.savez("other", povm=np.eye(2))
    np.save("large", np.eye(3))
    value = f"[{name}]" if key == "priors" else name
    with pytest.raises(InputError, match=f"experiments.new.{key} cannot be used: .*{re.escape(message)}"):
        overlaid(f"experiments: {{new: {{dimension: 2, {key}: {value}}}}}")


@pytest.mark.parametrize(
    "overlay",
    [
        "experiments: {edge: {state: H}}",
        "experiments: {edge: {credibility: 0.68}}",
        "experiments: {edge: {priors: [uniform, bures]}}",
        *(
            f"experiments: {{lab: {{data: a.csv, {keys}}}}}"
            for keys in ("fast: true", "quantities: [chsh]", "dims: [3, 3]", "cut: [1]")
        ),
        *(
            f"experiments: {{lab: {{data: a.csv, {keys}}}}}"
            for keys in ("process: true", "gate: X", "lossy: true")
        ),
        "figures: {width: single}",
        "sweeps: {n: {experiment: edge, levels: [30, 40]}}",
        "sweeps: {n: {experiment: edge, seed: [1, 2], repeats: 2}}",
    ],
)
def test_the_rules_of_1_1_0_refuse_what_they_would_ignore(overlay):
    assert overlaid(overlay)
    with pytest.raises(InputError, match="inregion init --update"):
        overlaid(overlay, rules_of="1.1.0")


def test_the_dimension_alone_can_be_changed():
    values = yaml.safe_load((ROOT / "config/config.yaml").read_text())
    update_config(values, {"experiments": {"case_a_d2": {"dimension": 3}, "new": {"dimension": 4}}})
    found = subjects(parse(values), "1.2.0")
    assert (found["case_a_d2"].outcomes, found["new"].outcomes, found["new"].copies_per_outcome) == (
        27,
        64,
        500,
    )


@pytest.mark.slow
def test_a_key_in_the_wrong_place_gets_a_warning_that_names_the_right_one(tmp_path):
    printed = Project(tmp_path).run(
        "--dry-run", "fig01", "--config", "credibility=0.68", "width=single", "mine=1"
    )
    assert "belongs at experiments.NAME.credibility" in printed and "belongs at figures.width" in printed
    assert "`mine`" not in printed


@pytest.mark.slow
def test_the_starts_are_compared_only_under_the_priors_that_their_walks_know(tmp_path):
    project, hops = Project(tmp_path), "results/experiments/edge/{}/hops.nc"
    assert "compare_starts" in project.run("--dry-run", hops.format("gaussian"))
    assert "No rule to produce" in project.run("--dry-run", hops.format("bures"), fails=True)


def test_the_command_refuses_a_bad_config_and_writes_nothing(tmp_path):
    project = Project(tmp_path)
    printed = project.run("--config", "experiments={edge: {outcomes: 3}}", fails=True)
    assert "experiments.edge.outcomes is 3" in printed
    assert not project.results.exists()


def test_the_command_refuses_a_missing_counts_file_even_beside_an_earlier_result(project):
    project.config["experiments"]["edge"] = {"data": "absent.csv"}
    assert "experiments.edge names absent.csv, which is no file" in project.run("fig08", fails=True)


def test_text_from_the_command_line_means_the_same_as_numbers():
    typed = overlaid("{max_steps: 1000000, experiments: {edge: {outcomes: 8}, inside: null}}")
    assert overlaid("{max_steps: '1e6', experiments: {edge: {outcomes: '8'}, inside: 'null'}}") == typed


def test_a_users_own_keys_are_left_alone():
    own = "{lab_notebook: 12, samples: [a], my_figures: {x: 1}, data: raw, pathvars: {}, 7: seven}"
    assert overlaid(own) == overlaid("{}")


def test_observables_are_written_as_on_the_command_line_or_as_a_mapping():
    for given in ("[parity=ZZ, XX]", "{parity: ZZ, XX: XX, gone: null}"):
        found = overlaid(f"experiments: {{lab: {{data: a.csv, observables: {given}}}}}")
        assert found["lab"].observables == {"parity": "ZZ", "XX": "XX"}


def test_a_measured_experiment_takes_every_keyword_of_load():
    keywords = set(inspect.signature(load).parameters) - {"source"}
    rule = (ROOT / "workflow/rules/data.smk").read_text()
    assert keywords <= config.Experiment.model_fields.keys()
    assert {name for name in keywords if f'setting("{name}")' not in rule and f"--{name} " not in rule} == {
        "process"
    }  # which `gate` implies too


def test_the_readme_describes_every_key():
    readme = (ROOT / "config/README.md").read_text()
    sections = (config.Config, config.Experiment, config.Figures, config.Points, config.Sweep)
    keys = {key for section in sections for key in section.model_fields}
    assert {key for key in keys if not re.search(rf"[`.]{key}`", readme)} == set()
