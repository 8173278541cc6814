"""A cluster's node reads the config and the code anew, so it must find them as they were planned.

Otherwise it would run an edit, and Snakemake would record the result under the old params.
"""

import hashlib
import os
from collections.abc import Iterable
from pathlib import Path

from inregion.stages.fingerprint import fingerprint, modules_of
from inregion.storage.keys import digests
from inregion.workflow.config import Config


class Plan:
    """It travels in an environment variable, which is one for each `outdir` because of modules."""

    def __init__(self, config: Config, rule_files: Iterable[Path], outdir: Path) -> None:
        self.variable = f"INREGION_PLAN_{_digest(str(outdir))}"
        self._marks = {"config": _digest(repr(_in_order(config.model_dump())))}
        self._marks["rules"] = _digest(digests(sorted(rule_files)))

    def announce(self, stage: str | None = None) -> None:
        if stage is not None and stage not in self._marks:
            self._marks[stage] = fingerprint(modules_of(stage))
        os.environ[self.variable] = ",".join(f"{name}:{mark}" for name, mark in self._marks.items())

    def change(self, stage: str) -> str:
        """What is no longer as it was announced, if anything."""
        planned = dict(each.split(":") for each in os.environ.get(self.variable, "").split(",") if each)
        for name, mark in (*self._marks.items(), (stage, fingerprint(modules_of(stage)))):
            if planned.get(name, mark) != mark:
                return name if name in self._marks else "source code"
        return ""


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:16]


def _in_order(value: object) -> object:
    return sorted((key, _in_order(each)) for key, each in value.items()) if isinstance(value, dict) else value
