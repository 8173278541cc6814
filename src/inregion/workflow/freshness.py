"""Which stored results are out of date, judged by the keys inside them and by nothing else."""

from pathlib import Path

from inregion.errors import InputError
from inregion.storage.header import read_header
from inregion.storage.keys import is_marked
from inregion.workflow.job import Job
from inregion.workflow.plan import Plan


def outdated(plan: Plan) -> set[str]:
    """The jobs with an existing output that other settings or code made."""
    found, faults = set(), []
    for file, job in plan.jobs.items():
        for path in (plan.outdir / output for output in job.outputs):
            try:
                if path.exists() and not _is_current(path, job):
                    found.add(file)
            except InputError as error:
                faults.append(str(error))
    if faults:
        raise InputError("\n".join(faults))
    return found


def causes(plan: Plan, outdated: set[str]) -> dict[str, set[str]]:
    """For each outdated or missing result, the nearest jobs upstream that are bound to run.

    Snakemake does not look at the jobs downstream of one that runs, so each must be linked to its causes.
    Mostly they are its own inputs; they lie further up when a change was taken back halfway through a run.
    """
    found, passed_on = {}, dict[str, set[str]]()
    for name, job in plan.jobs.items():
        upstream = passed_on[name] = {cause for needed in job.inputs for cause in passed_on[needed.name]}
        missing = not all((plan.outdir / file).exists() for file in job.outputs)
        if name in outdated or (missing and upstream):
            found[name], passed_on[name] = upstream, {name}
    return found


def unconverged(plan: Plan) -> list[str]:
    """A line for each current region that misses its target."""
    lines = []
    for file, job in plan.jobs.items():
        if job.stage == "integrate" and (path := plan.outdir / file).exists():
            header = read_header(path)
            if header.get("key") == job.key and not header["converged"]:
                lines.append(f"{path}: {header['verdict']}")
    return lines


def abandoned_figures(plan: Plan) -> list[Path]:
    """Figures that an earlier config drew and this one does not."""
    planned = {plan.outdir / file for figure in plan.figures for file in figure.job.outputs}
    drawn = (path for suffix in ("pdf", "png") for path in (plan.outdir / "figures").glob(f"*.{suffix}"))
    return sorted(path for path in drawn if path not in planned and is_marked(path, key=""))


def _is_current(path: Path, job: Job) -> bool:
    if path.suffix == ".nc":
        return read_header(path, job.kind).get("key") == job.key
    return is_marked(path, job.key)
