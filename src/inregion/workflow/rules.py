"""The plan in the form that Snakemake's rules take.

Snakemake re-runs a job whose input is newer than its output. Here inputs are `ancient`, which hides their
dates, and a job with an outdated output gets the newly written lock file. So keys decide what runs.
"""

import os
import shlex
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from snakemake.io import ancient
from snakemake.logging import logger

from inregion.errors import InputError
from inregion.storage.atomic import PARTIAL_SUFFIX
from inregion.workflow import freshness, layout
from inregion.workflow.job import Job
from inregion.workflow.lock import Lock
from inregion.workflow.plan import Plan

# Jobs share Snakemake's interpreter, so that the code that runs is the code that was hashed.
COMMAND = f"{shlex.quote(sys.executable)} -P -m inregion.stages {{params.order:q}} > {{log:q}} 2>&1"


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        sys.exit(f"Error: {error}")


def _link(file: str, live: bool) -> Any:
    return file if live else ancient(file)


class Run:
    """One invocation of Snakemake."""

    def __init__(self, workflow: Any, config: Mapping[str, Any]) -> None:
        self._workflow = workflow
        self._outdated: set[str] = set()
        self._causes: dict[str, set[str]] = {}
        with _plain_errors():
            self.plan = Plan(config)
            if workflow.is_main_process:  # on a cluster's node the one job is forced
                self._lock = Lock(self.plan.outdir / layout.STAMP)
                self._outdated = freshness.outdated(self.plan)
                self._causes = freshness.causes(self.plan, self._outdated)
                self._undo_future_dates()
                if workflow.output_settings.dryrun:
                    self._lock.release()

    def files(self, *stages: str) -> list[str]:
        """The outputs of every job of these stages."""
        jobs = (job for job in self.plan.jobs.values() if job.stage in stages)
        return [self.plan.path(file) for job in jobs for file in job.outputs]

    def figures(self, category: str) -> list[str]:
        jobs = (figure.job for figure in self.plan.figures if figure.category == category)
        return [self.plan.path(file) for job in jobs for file in job.outputs]

    def experiments(self, measured: bool) -> str:
        """A wildcard constraint that matches the measured experiments, or the simulated ones."""
        names = [name for name, subject in self.plan.subjects.items() if bool(subject.files) == measured]
        return "|".join(name.replace(".", r"\.") for name in names) or "(?!)"

    def stage(self, pattern: str) -> "Stage":
        return Stage(self, pattern)

    def inputs(self, job: Job) -> list[Any]:
        outdated, causes = job.name in self._outdated, self._causes.get(job.name, set())
        # --forcerun should reach all that lies downstream, as in any workflow.
        all_live = outdated or bool(self._workflow.dag_settings.forcerun)
        names = dict.fromkeys([*(needed.name for needed in job.inputs), *sorted(causes)])
        return [
            *(_link(self.plan.path(name), live=all_live or name in causes) for name in names),
            *map(ancient, job.details.get("files", {}).values()),
            _link(self.plan.path(layout.STAMP), live=outdated),
        ]

    def start(self) -> None:
        if not self._lock.held:
            sys.exit(
                f"Error: another run is writing to {self.plan.outdir}. "
                "Wait for it to end, or choose another outdir."
            )
        for leftover in self.plan.outdir.glob(f"[ef]*/**/.*{PARTIAL_SUFFIX}"):  # of a killed job
            leftover.unlink(missing_ok=True)

    def finish(self) -> None:
        asked_for = {str(file) for job in self._workflow.dag.jobs for file in job.output}
        with _plain_errors():
            # The orphan of a killed run, say, may have written over a new result.
            if stale := sorted(asked_for & set(map(self.plan.path, freshness.outdated(self.plan)))):
                raise InputError(f"{', '.join(stale)} came from other settings or code. Run again.")
            for line in freshness.unconverged(self.plan):
                logger.warning(f"Warning: {line}")
        for path in freshness.abandoned_figures(self.plan):
            logger.warning(f"Warning: {path} comes from an earlier config, and this one does not draw it.")

    def _undo_future_dates(self) -> None:
        """An outdated file from a machine whose clock runs ahead must still be older than the lock file."""
        now = self._lock.path.stat().st_mtime
        for file in self._outdated:
            for path in (self.plan.outdir / output for output in self.plan.jobs[file].outputs):
                if self._lock.held and path.exists() and path.stat().st_mtime >= now:
                    os.utime(path, (now - 2, now - 2))


class Stage:
    """The directives of the rule that makes the files of one pattern."""

    def __init__(self, run: Run, pattern: str) -> None:
        self._run, self._pattern = run, pattern
        self.output = run.plan.path(pattern)
        self.log = run.plan.path(layout.log_of(pattern))
        self.benchmark = run.plan.path(layout.benchmark_of(pattern))

    def _job(self, wildcards: Any) -> Job:
        file = self._pattern.format(**wildcards)
        if file not in self._run.plan.jobs:
            raise InputError(f"The config does not ask for {self._run.plan.path(file)}.")
        return self._run.plan.jobs[file]

    def input(self, wildcards: Any) -> list[Any]:
        return self._run.inputs(self._job(wildcards))

    def order(self, wildcards: Any) -> str:
        return self._run.plan.order(self._job(wildcards)).to_json()

    def priority(self, wildcards: Any) -> int:
        return round(10 * self._run.plan.seconds_ahead[self._job(wildcards).name])

    def mem_mb(self, wildcards: Any, attempt: int) -> int:
        return self._job(wildcards).cost.megabytes_to_ask(attempt)

    def runtime(self, wildcards: Any, attempt: int) -> int:
        return self._job(wildcards).cost.minutes_to_ask(attempt)
