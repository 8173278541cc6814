"""One job, and the key that says what its outputs were made from."""

import hashlib
import json
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any

from inregion.stages.fingerprint import fingerprint
from inregion.workflow.costs import Cost


@dataclass(frozen=True, eq=False)
class Job:
    stage: str  # a module of inregion.stages
    outputs: tuple[str, ...]  # under `outdir`
    settings: dict[str, Any]  # all that the outputs depend on, besides code and inputs
    inputs: tuple["Job", ...]
    cost: Cost
    details: dict[str, Any] = field(default_factory=dict)  # arguments with no bearing on the numbers

    @property
    def name(self) -> str:
        return self.outputs[0]

    @property
    def kind(self) -> str:
        path = PurePosixPath(self.name)
        return "levels" if self.stage == "sample_levels" else path.stem

    @property
    def modules(self) -> list[str]:
        """The stage, and the module that it is told to draw with."""
        return [f"inregion.stages.{self.stage}", *filter(None, [self.settings.get("module")])]

    @cached_property
    def code(self) -> str:
        return fingerprint(self.modules)

    @cached_property
    def key(self) -> str:
        """The same for every batch of levels, so that no key depends on the batching or on a path."""
        upstream = list(dict.fromkeys(job.key for job in self.inputs))
        return hashlib.sha256(
            json.dumps([self.settings, self.code, upstream], sort_keys=True).encode()
        ).hexdigest()
