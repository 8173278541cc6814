"""Which keys a change of the config reaches. test_reruns.py shows that Snakemake follows the keys."""

import pytest
from workflow_project import tiny_config

from inregion.stages.fingerprint import imported_by
from inregion.workflow.plan import Plan

SAMPLING = {"sample_levels", "integrate"}
WITH_LADDER = SAMPLING | {"place_ladder", "find_interior"}
WHOLE = WITH_LADDER | {"simulate", "estimate", "closed_forms"}


def plan(top=None, **edge):
    config = tiny_config() | (top or {})
    config["experiments"]["edge"] |= {"priors": ["uniform", "gaussian"], **edge}
    return Plan(config)


def changed(before, after):
    """The jobs of experiments that both plans have, with different keys."""
    common = (file for file in before.jobs.keys() & after.jobs.keys() if file.startswith("experiments"))
    return [after.jobs[file] for file in common if after.jobs[file].key != before.jobs[file].key]


@pytest.mark.parametrize(
    ("key", "value", "stages"),
    [
        ("seed", 2, WHOLE),
        ("outcomes", 7, WHOLE),
        ("copies_per_outcome", 201, WHOLE),
        ("true_rank", 2, WHOLE),
        ("rank", 2, WHOLE),
        ("levels", 25, WITH_LADDER),
        ("prior_scale", 3, WITH_LADDER),
        ("target_error", 0.03, SAMPLING),
        ("min_steps", 30_000, SAMPLING),
        ("max_steps", 10**6, SAMPLING),
        ("batches", 3, set()),
    ],
)
def test_a_setting_reaches_just_the_stages_that_use_it(key, value, stages):
    jobs = changed(plan(), plan(**{key: value}))
    assert {job.stage for job in jobs} == stages
    assert all(job.settings["experiment"] == "edge" for job in jobs)


def test_the_scale_of_the_gaussian_prior_leaves_the_uniform_one_alone():
    assert {job.settings["prior"] for job in changed(plan(), plan(prior_scale=3))} == {"gaussian"}


def test_the_methods_share_a_ladder():
    assert {job.stage for job in changed(plan(), plan({"method": "paper"}))} == SAMPLING


def test_the_target_error_does_not_resample_the_papers_fixed_steps():
    before, after = (plan({"method": "paper"}, target_error=error) for error in (0.01, 0.02))
    assert {job.stage for job in changed(before, after)} == {"integrate"}


@pytest.mark.parametrize("batches", [1, 5, 200])
def test_the_batches_hold_every_level_once(batches):
    region = plan(batches=batches).jobs["experiments/edge/uniform/region.nc"]
    assert sorted(index for job in region.inputs for index in job.details.get("indices", [])) == list(
        range(24)
    )


def test_null_removes_an_experiment_and_the_figures_that_it_leaves_empty():
    config = tiny_config()
    config["experiments"]["inside"] = None
    remaining = Plan(config)
    assert not any("inside" in file for file in remaining.jobs)
    assert {"fig07", "fig08"} & {figure.target for figure in remaining.figures} == {"fig08"}


def test_an_experiment_in_no_figure_is_still_certified_and_tabulated():
    jobs = plan({"figures": {}}).jobs
    for file in ("summary.md", "figures/figS2_plausible.pdf"):
        assert "experiments/edge/gaussian/region.nc" in [job.outputs[0] for job in jobs[file].inputs]


def test_the_other_method_has_a_folder_of_its_own():
    jobs = plan({"figures": {"methods": ["edge"]}}).jobs
    assert jobs["experiments/edge/uniform/region.nc"].settings["method"] == "exact"
    assert jobs["experiments/edge/uniform/paper/region.nc"].settings["method"] == "paper"


def test_drawing_and_sampling_share_no_code_that_would_rerun_the_other():
    everything = dict.fromkeys(("case_a", "densities", "hops", "methods"), ["inside"])  # noqa: RUF024
    for job in plan({"figures": everything}).jobs.values():
        packages = {module.split(".")[1] for module in imported_by(job.modules) if "." in module}
        assert not packages & {
            "workflow",
            "cli",
            "sampling" if job.stage in ("draw", "tabulate") else "figures",
        }


def test_the_order_of_the_configs_keys_changes_no_key():
    def backwards(value):
        return {key: backwards(value[key]) for key in reversed(value)} if isinstance(value, dict) else value

    config = tiny_config() | {"sweeps": {name: {"experiment": "edge", "seed": [1, 2]} for name in "ab"}}
    keys, reordered = (
        {name: job.key for name, job in Plan(c).jobs.items()} for c in (config, backwards(config))
    )
    assert keys == reordered


def test_a_retry_asks_for_more():
    cost = plan().jobs["experiments/edge/estimate.nc"].cost
    assert cost.megabytes_to_ask(2) == 2 * cost.megabytes_to_ask(1)
    assert cost.minutes_to_ask(2) == 2 * cost.minutes_to_ask(1)
