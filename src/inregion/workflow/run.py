"""What one invocation adds to Snakemake: a lock, and distrust of files that it cannot vouch for."""

import os
import shutil
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import filelock
from snakemake.logging import logger

from inregion.errors import InputError
from inregion.stages.fingerprint import PLANNED_AT
from inregion.storage.atomic import PARTIAL_SUFFIX
from inregion.storage.header import read_header, stored_settings
from inregion.storage.keys import KEY_MARK, digests
from inregion.workflow import complaints
from inregion.workflow.internals import Snakemake
from inregion.workflow.plan import Plan

COMMAND = "-m inregion.stages "
UsersFiles = Callable[[Any], dict[str, list[str]]]  # from a job's wildcards to its files by role


class Run:
    def __init__(self, workflow: Any, **users_files: UsersFiles) -> None:
        """Made after the rules. A keyword names a stage that reads files which are not ours."""
        self.snakemake, self._users_files = Snakemake(workflow), users_files
        self._outdir = Path(self.snakemake.path("<results>"))
        self._lock: filelock.BaseFileLock | None = None
        config, rule_files = (
            complaints.parse(self.snakemake.config),
            self.snakemake.folder.glob("rules/*.smk"),
        )
        self._plan = Plan(config, rule_files, self._outdir)
        if self.snakemake.plans:
            self._plan.announce()
            self.snakemake.pass_to_jobs(self._plan.variable)
            for warning in complaints.misplaced(self.snakemake.config):
                logger.warning(f"Warning: {warning}")
        self.snakemake.on_planning(COMMAND, self._inspect)
        # `python` in a command is then Snakemake's own, so the code that runs is the code that was hashed.
        os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
        os.environ[PLANNED_AT] = str(time.time())

    def start(self) -> None:
        """Take the lock, which ends with its process, and disarm the jobs of a killed run."""
        if self._lock is not None or not self.snakemake.executes:
            return
        # A marker file in place of the lock would outlive a killed run, and then block every other machine.
        self._lock = filelock.FileLock(
            self._outdir / ".lock", blocking=False, thread_local=False, fallback_to_soft=False
        )
        try:
            self._lock.acquire()
        except filelock.Timeout:
            sys.exit(f"Error: another run is writing to {self._outdir}. Wait, or choose another outdir.")
        except (OSError, NotImplementedError) as error:
            logger.warning(f"Warning: {self._outdir} cannot be locked ({error}). Start no second run there.")
        for folder in ("", "figures/", "sweeps/", "experiments/**/"):
            for scratch in list(self._outdir.glob(f"{folder}.*{PARTIAL_SUFFIX}")):
                shutil.rmtree(scratch, ignore_errors=True)

    def finish(self) -> None:
        for file in sorted(self.snakemake.planned_files()):
            with suppress(InputError):
                for warning in _warnings(Path(file)):
                    logger.warning(f"Warning: {file}: {warning}")
        for path in sorted(self._outdir.glob("figures/*.[ps][dnv][fg]")):
            if not self.snakemake.has_rule_for(path.as_posix()) and KEY_MARK.encode() in path.read_bytes():
                logger.warning(f"Warning: {path} is from an earlier config, and this one does not draw it.")

    def _inspect(self, stage: str, wildcards: Any, outputs: list[Any]) -> None:
        self.start()  # here too, since a module has no `onstart` and a user's own replaces ours
        if self.snakemake.plans:
            self._plan.announce(stage)
        elif changed := self._plan.change(stage):
            sys.exit(
                f"Error: the {changed} changed while this job was waiting, so it was not run. Run again."
            )
        named = self._users_files[stage](wildcards) if stage in self._users_files else {}
        files = {role: [Path(self.snakemake.path(file)) for file in named[role]] for role in named}
        for path in (path for paths in files.values() for path in paths):
            if not path.is_file() and not self.snakemake.has_rule_for(path.as_posix()):
                sys.exit(
                    f"Error: experiments.{wildcards.experiment} names {path}, which is no file and no rule's "
                    "output. Give its path from the folder in which Snakemake runs."
                )
        for output in outputs if self.snakemake.compares_params else []:
            if not (doubt := self._doubt(output, files)):
                continue
            if Path(output).exists() and not os.access(output, os.W_OK):
                logger.warning(f"Warning: {output} is read-only and stays, although {doubt}.")
            elif self.snakemake.force(output):
                logger.info(f"{output} is out of date: {doubt}.")

    def _doubt(self, output: Any, files: dict[str, list[Path]]) -> str:
        path, recorded = Path(output), self.snakemake.recorded_time(output)
        if not os.path.lexists(path):
            # A failed job is recorded like any other, so that its old consequences would pass as current.
            region = path.parent.with_name("region.nc") if path.parent.name == "levels" else path
            if recorded is None or (region.exists() and recorded < region.stat().st_mtime):
                return ""  # never tried, or levels that were deleted once they had served
            return "it was deleted, or its job failed"
        written = self.snakemake.present_time(output)  # which tar rounds to seconds
        if recorded is None or abs(written - recorded) >= (1 if written.is_integer() else 1e-4):
            return "Snakemake has no record of making it"
        for role, paths in files.items() if path.suffix == ".nc" else ():
            present = paths and all(map(Path.is_file, paths))  # a missing one is Snakemake's to make
            if present and stored_settings(path).get(f"{role}_sha256") != digests(paths):
                return f"it was not made from the present {' and '.join(map(str, paths))}"
        return ""


def _warnings(path: Path) -> list[str]:
    """Whoever takes a number from a table may never open the report that holds these."""
    if path.name == "result.nc":
        return read_header(path).get("warnings", "").splitlines()
    if path.name == "region.nc" and not (header := read_header(path)).get("converged", 1):
        return [header["verdict"]]
    return []
