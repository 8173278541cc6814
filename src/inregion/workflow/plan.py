"""Every job that a config implies."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from inregion.stages.order import Order
from inregion.workflow import catalogue, layout
from inregion.workflow.chain import Chain
from inregion.workflow.complaints import parse
from inregion.workflow.experiments import subjects
from inregion.workflow.job import Job


class Plan:
    def __init__(self, values: Mapping[str, Any]) -> None:
        config = parse(values)
        self.outdir = Path(config.outdir)
        self.subjects = subjects(config)
        chains = {name: Chain(subject, config.method) for name, subject in self.subjects.items()}
        self.figures = list(catalogue.figures(config, chains))

        self.jobs: dict[str, Job] = {}  # by name, each after its inputs
        for figure in self.figures:
            self._add(figure.job)
        if chains:
            self._add(catalogue.summary(chains))

        # The longest road to the end: starting with it keeps every core busy to the last.
        self.seconds_ahead = dict.fromkeys(self.jobs, 0.0)
        for file, job in reversed(self.jobs.items()):
            self.seconds_ahead[file] += job.cost.seconds
            for needed in (other.name for other in job.inputs):
                self.seconds_ahead[needed] = max(self.seconds_ahead[needed], self.seconds_ahead[file])

    def _add(self, job: Job) -> None:
        if job.name not in self.jobs:
            for needed in job.inputs:
                self._add(needed)
            self.jobs[job.name] = job

    def path(self, file: str) -> str:
        return str(self.outdir / file)

    def order(self, job: Job) -> Order:
        return Order(
            key=job.key,
            settings=job.settings,
            inputs=[(self.path(needed.name), needed.kind, needed.key) for needed in job.inputs],
            outputs=[self.path(file) for file in job.outputs],
            modules=job.modules,
            code=job.code,
            stamp=self.path(layout.STAMP),
            details=job.details,
        )
