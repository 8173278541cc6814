# The functions that the rules call. CONFIG and EXPERIMENTS are the checked config.
import os
import re
import sys
from pathlib import Path

from inregion.errors import InputError
from inregion.plotting.own_style import read_style
from inregion.priors.names import TITLES
from inregion.stages.fingerprint import fingerprint, modules_of
from inregion.stages.words import word
from inregion.storage.header import stored_settings
from inregion.workflow import complaints, costs
from inregion.workflow.experiments import subjects
from inregion.workflow.run import Run
from inregion.workflow.trials import named_file


def config_file():
    """That of the working folder, or else the one beside the workflow."""
    path = Path("config/config.yaml")
    if not path.exists():
        path = Path(workflow.snakefile).parents[2] / path
    if path.exists() and "\ufffd" in path.read_text("utf-8", errors="replace"):
        sys.exit(f"Error: {path} is not in UTF-8. Save it in that encoding.")
    return str(path)


def checked(config):
    try:
        return (parsed := complaints.parse(config)), subjects(parsed, rules_of="1.2.0")
    except InputError as error:
        sys.exit(f"Error: {error}")


def any_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def keys_of(name):
    if name not in EXPERIMENTS:
        sys.exit(f"Error: the config has no experiment {name}; {complaints.nearest(name, EXPERIMENTS)}")
    return EXPERIMENTS[name]


def prior_names():
    return sorted({*TITLES, *(name for keys in EXPERIMENTS.values() for name in keys.prior_files)})


def method_of(wildcards):
    return wildcards.get("method_folder", "").lstrip("/") or CONFIG.method


# Params. Each is a word of the command, such as --seed=2019, since Snakemake compares params without names.


def setting(name, only_if=lambda wildcards: True):
    """The experiment's value. Where it has no effect it is left out, so that changing it re-runs nothing."""
    return lambda wildcards: (
        word(name, getattr(keys_of(wildcards.experiment), name)) if only_if(wildcards) else ""
    )


def process(wildcards):
    """`gate` implies it, so naming another gate does not read the counts again."""
    return word("process", keys_of(wildcards.experiment).is_process or None)


def gaussian(wildcards):
    return wildcards.prior == "gaussian"


def exact(wildcards):
    return method_of(wildcards) == "exact"


def method(wildcards):
    return word("method", method_of(wildcards))


def own_style():
    """The param that holds the settings of `figures.style`."""
    try:
        style = word("style", read_style(CONFIG.figures.style))
    except InputError as error:
        sys.exit(f"Error: {error}")
    return lambda wildcards: style  # in plain text, Snakemake would take its braces for wildcards


def credibilities(cases):
    return word("credibilities", [EXPERIMENTS[name].credibility for name in experiments_of(cases)])


def code(stage, figure=None):
    """The fingerprint of all that a job imports, which Snakemake cannot see."""
    return lambda wildcards: word("code", fingerprint(modules_of(stage, figure)))


# Inputs.


def batches_in(case):
    """The batches of levels in a folder such as d8/uniform or d8/uniform/paper."""
    name, prior, its_method, *_ = *case.split("/"), CONFIG.method
    count = costs.batch_count(keys_of(name), its_method, prior)
    return [f"{number:03}of{count:03}" for number in range(1, count + 1)]


def batches(wildcards):
    return batches_in(f"{wildcards.experiment}/{wildcards.prior}{wildcards.method_folder}")


def count_files(wildcards):
    keys = keys_of(wildcards.experiment)
    paths = {role: getattr(keys, role) for role in ("data", "conf", "calibration", "alphabet")}
    return {role: [path] if isinstance(path, str) else [] for role, path in paths.items()}


def design_files(wildcards):
    return {
        "design": list(
            dict.fromkeys(filter(None, map(named_file, keys_of(wildcards.experiment).design_texts)))
        )
    }


def prior_file(wildcards):
    """Every rule that samples a region asks for it."""
    if keys_of(wildcards.experiment).is_process:
        sys.exit(f"Error: experiments.{wildcards.experiment} is a process, and has no regions to sample.")
    path = keys_of(wildcards.experiment).prior_files.get(wildcards.prior)
    return {"log_prior": [path] if path else []}


def operator_files(wildcards):
    keys = keys_of(wildcards.experiment)
    texts = [keys.target, keys.gate, *(text for _, text in sorted((keys.observables or {}).items()))]
    return {"operators": list(filter(None, map(named_file, filter(None, texts))))}


def listed(group):
    """The experiments that a key of `figures` lists, less those that an overlay removed."""
    return [name for name in getattr(CONFIG.figures, group) if name in EXPERIMENTS]


def cases_of(names):
    """Each experiment under each of its priors, as the folder of its region."""
    return [f"{name}/{prior}" for name in names for prior in EXPERIMENTS[name].priors]


def experiments_of(cases):
    return [case.split("/")[0] for case in cases]


def sweep_cases(sweep):
    return cases_of(name for name, keys in EXPERIMENTS.items() if keys.sweep == sweep)


def sweep_members(sweep):
    members = [EXPERIMENTS[name] for name in experiments_of(sweep_cases(sweep))]
    return [
        {"value": each.swept_value, "repeat": each.repeat, "credibility": each.credibility}
        for each in members
    ]


def sweep_theories(sweep):
    """Members that keep the experiment's counts share its closed forms. Measured ones may be too large."""
    base, names = CONFIG.sweeps[sweep].experiment, experiments_of(sweep_cases(sweep))
    if EXPERIMENTS[base].data:
        return []
    return [base if EXPERIMENTS[name].has_counts_of(EXPERIMENTS[base]) else name for name in names]


# Outputs.


def figure_files(stem, caption, category):
    """A figure in each format, noted for the targets. `snakemake --report` gets the one that it shows best."""
    files = {kind: f"<results>/figures/{stem}.{kind}" for kind in sorted(CONFIG.figures.formats)}
    FIGURES.update(dict.fromkeys(files.values(), category))
    best = next(kind for kind in ("png", "svg", "pdf") if kind in files)
    title = {"figure": stem.replace("_", " ")}
    files[best] = report(files[best], caption=f"../report/{caption}.rst", category=category, labels=title)
    return list(files.values())


# Resources, and the order of jobs.


def size_of(wildcards, input):
    """D and M. Those of a file are known once it is read, and until then count as a qubit's."""
    known = keys_of(wildcards.experiment).model_dump()
    if known["outcomes"] is None and hasattr(input, "data"):
        known |= stored_settings(Path(input.data))
    return known["dimension"] or 2, known["outcomes"] or 4


def memory(wildcards, input, attempt):
    return costs.megabytes(*size_of(wildcards, input)) * 2 ** (attempt - 1)


def minutes(seconds):
    """Five times the expected time. Of the jobs that share a submission, only the first has its inputs."""

    def to_ask(wildcards, input, attempt):
        start = costs.START_MINUTES if all(map(os.path.exists, input)) else 0
        return (start + 1 + int(5 * seconds(wildcards, *size_of(wildcards, input)) / 60)) * 2 ** (attempt - 1)

    return to_ask


def for_fit(wildcards, dimension, outcomes):
    return costs.fit_seconds(dimension, outcomes)


def for_study(wildcards, dimension, outcomes):
    return costs.paper_seconds(dimension, max(CONFIG.points.densities, CONFIG.points.hops))


def for_region(wildcards, dimension, outcomes):
    keys, prior = keys_of(wildcards.experiment), wildcards.get("prior", "uniform")
    return costs.sampling_seconds(dimension, outcomes, keys, method_of(wildcards), prior)


def for_batch(wildcards, dimension, outcomes):
    return for_region(wildcards, dimension, outcomes) / len(batches(wildcards))


def longest_first(wildcards):
    """Starting with the largest experiment keeps every core busy to the last."""
    keys = keys_of(wildcards.experiment)
    return 1 + round(for_region(wildcards, keys.dimension or 2, keys.outcomes or 4))
