"""The jobs of one experiment, from its data to its regions. Each gets only the settings that it uses."""

from functools import cached_property
from typing import Any

from inregion.workflow import layout
from inregion.workflow.costs import Costs
from inregion.workflow.experiments import Subject
from inregion.workflow.job import Job


class Chain:
    def __init__(self, subject: Subject, method: str) -> None:
        self.subject, self.method = subject, method
        self.costs = Costs(subject.origin["dimension"], subject.origin["outcomes"])
        self.settings = {"experiment": subject.name, "seed": subject.keys.seed, **subject.origin}

    @cached_property
    def data(self) -> Job:
        files = self.subject.files
        stage, details = ("read_counts", {"files": files}) if files else ("simulate", {})
        return Job(stage, self._file(layout.DATA), self.settings, (), self.costs.data, details)

    @cached_property
    def estimate(self) -> Job:
        return Job("estimate", self._file(layout.ESTIMATE), self.settings, (self.data,), self.costs.estimate)

    @cached_property
    def theory(self) -> Job:
        return Job("closed_forms", self._file(layout.THEORY), self.settings, self._fit, self.costs.theory)

    def densities(self, points: int) -> Job:
        settings = self.settings | {"prior_scale": self.subject.keys.prior_scale, "points": points}
        cost = self.costs.study(points)
        return Job("project_densities", self._file(layout.DENSITIES), settings, self._fit, cost)

    def hops(self, prior: str, points: int) -> Job:
        file, settings = self._file(layout.HOPS, prior=prior), self._under(prior) | {"points": points}
        return Job("compare_starts", file, settings, self._fit, self.costs.study(points))

    def region(self, prior: str, method: str | None = None) -> Job:
        keys, method = self.subject.keys, method or self.method
        case = prior if method == self.method else f"{prior}/{method}"
        placing = self._under(prior) | {"levels": keys.levels}
        ladder = Job(
            "place_ladder", self._file(layout.LADDER, prior=prior), placing, self._fit, self.costs.ladder
        )
        file = self._file(layout.INTERIOR, prior=prior)
        interior = Job("find_interior", file, placing, (*self._fit, ladder), self.costs.interior(keys.levels))

        fixed = placing | {"method": method, "min_steps": keys.min_steps, "max_steps": keys.min_steps}
        judging = fixed | {"target_error": keys.target_error, "max_steps": keys.max_steps}
        sampling = judging if method == "exact" else fixed  # `paper` takes a fixed number of steps
        count = min(keys.levels, keys.batches or self.costs.batches(sampling))
        batches = []
        for first in range(count):
            indices = list(range(first, keys.levels, count))  # interleaved, so that batches cost alike
            file = self._file(layout.LEVELS, case=case, batch=f"{first + 1:03}of{count:03}")
            inputs, cost = (*self._fit, ladder, interior), self.costs.levels(sampling, len(indices))
            batches.append(Job("sample_levels", file, sampling, inputs, cost, {"indices": indices}))
        file = self._file(layout.REGION, case=case)
        return Job("integrate", file, judging, (*self._fit, ladder, *batches), self.costs.region)

    @property
    def _fit(self) -> tuple[Job, Job]:
        return self.data, self.estimate

    def _under(self, prior: str) -> dict[str, Any]:
        scale = self.subject.keys.prior_scale if prior == "gaussian" else None
        return self.settings | {"prior": prior, "prior_scale": scale}

    def _file(self, pattern: str, **wildcards: str) -> tuple[str]:
        return (pattern.format(experiment=self.subject.name, **wildcards),)
