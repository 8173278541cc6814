"""A few lines of config make a sweep, in which only the swept key varies."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from workflow_project import tiny_config

from inregion.data.stored import data_from_dataset
from inregion.stages import simulate
from inregion.stages.job import Job
from inregion.workflow.complaints import parse
from inregion.workflow.experiments import subjects
from inregion.workflow.faults import DESIGN_KEYS


def simulated(folder, rules_of="1.2.0", **sweep):
    """The data of a searched-for experiment, and then those of its members."""
    base = {"dimension": 3, "rank": 2, "true_rank": 1}
    config = {"experiments": {"base": base}, "sweeps": {"s": {"experiment": "base", **sweep}}}
    found = []
    for name, keys in subjects(parse(config), rules_of).items():
        settings = keys.model_dump(
            include=DESIGN_KEYS | {"simulation_name", "simulation_seed"}, exclude_none=True
        )
        simulate.run(Job(settings, {"out": [folder / f"{name}.nc"]}))
        found.append(xr.load_dataset(folder / f"{name}.nc"))
    return found


def shared(datasets):
    parts = {"state": "rho_true_imag", "measurement": "effects_imag", "counts": "counts"}
    return {
        part for part, name in parts.items() if all(each[name].equals(datasets[0][name]) for each in datasets)
    }


@pytest.mark.parametrize(
    ("sweep", "kept"),
    [
        ({"copies_per_outcome": [10, 100, 1000], "rules_of": "1.1.0"}, {"state", "measurement"}),
        ({"seed": [1, 2]}, {"state", "measurement", "counts"}),
        ({"target_error": [0.01, 0.1]}, {"state", "measurement", "counts"}),
        ({"priors": ["uniform", "bures"], "repeats": 2}, {"state", "measurement"}),
        ({"measurement": ["square-root", "sic", "mub"]}, {"state"}),
        ({"outcomes": [9, 12]}, {"state"}),
        ({"white_noise": [0, 0.1]}, {"measurement"}),
        ({"true_rank": [2, 3]}, {"measurement"}),
        ({"dimension": [2, 4]}, set()),
    ],
)
def test_only_the_swept_key_changes(tmp_path, sweep, kept):
    assert shared(simulated(tmp_path, **sweep)) == kept


def test_repeats_are_independent_and_the_same_for_each_value_of_a_sampling_key(tmp_path):
    _, first, second, *others = simulated(tmp_path, levels=[24, 48], repeats=2)
    assert "counts" not in shared([first, second])
    assert "counts" in shared([first, others[0]]) & shared([second, others[1]])


def test_white_noise_is_added_to_the_same_state(tmp_path):
    base, _, noisy = simulated(tmp_path, white_noise=[0, 0.3])
    np.testing.assert_allclose(noisy["rho_true_real"], 0.7 * base["rho_true_real"] + 0.1 * np.eye(3))
    assert data_from_dataset(noisy).copies == 27 * 500


@pytest.mark.slow
def test_the_numbers_follow_the_closed_form_and_are_stored_in_both_forms(project):
    project.config = tiny_config()
    project.config["experiments"]["inside"]["credibility"] = 0.68
    project.config["sweeps"] = {
        "copies": {"experiment": "inside", "copies_per_outcome": [2000, 200_000], "repeats": 2},
        "seeds": {"experiment": "inside", "seed": [1, 2]},
    }
    project.run("sweeps", cores=2)
    table = pd.read_csv(project.results / "sweeps/copies.csv")
    pd.testing.assert_frame_equal(
        table,
        xr.load_dataset(project.results / "sweeps/copies.nc").to_dataframe().reset_index(drop=True),
        check_dtype=False,
    )
    assert table[["copies", "repeat", "credibility"]].to_numpy().tolist() == [
        [copies, repeat, 0.68] for copies in (12_000, 1_200_000) for repeat in (1, 2)
    ]
    assert (abs(table["log_size"] - table["closed_form_log_size"]) < 5 * table["log_size_se"] + 0.05).all()
    # The volume goes as N^(−3/2).
    assert np.diff(table.groupby("copies")["log_size"].mean()) == pytest.approx(-6.9, abs=0.5)
    seeds = pd.read_csv(project.results / "sweeps/seeds.csv")
    assert seeds["log_lambda_crit"].nunique() == 2 and len(list(project.results.glob("figures/sweep_*"))) == 4
