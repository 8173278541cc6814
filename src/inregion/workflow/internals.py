"""Every use of Snakemake's undocumented names. pyproject.toml pins the versions that have them."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from snakemake.settings.types import RerunTrigger


class Snakemake:
    """The workflow, seen from the Snakefile that is being read, which may be a module's."""

    def __init__(self, workflow: Any) -> None:
        self._workflow, self._modifier = workflow, workflow.modifier
        self.overrules_profile = False  # which in a folder of 1.0.0 turns the triggers off

    def path(self, pattern: str) -> str:
        """With its path variables filled in, and with the prefix of a module."""
        return self._modifier.pathvars.apply(str(self._modifier.modify_path(pattern)))

    @property
    def config(self) -> dict[str, Any]:
        return dict(self._modifier.globals["config"])

    @property
    def folder(self) -> Path:
        return Path(str(self._workflow.current_basedir))

    @property
    def plans(self) -> bool:
        """Not in a cluster's job."""
        return bool(self._workflow.is_main_process)

    def pass_to_jobs(self, variable: str) -> None:
        """Also with an executor that does not hand on the whole environment."""
        self._workflow.register_envvars(variable)

    @property
    def executes(self) -> bool:
        """Not in a dry run, a listing, or a cluster's job."""
        workflow = self._workflow
        return workflow.is_main_process and workflow.executor_plugin is not None and not workflow.dryrun

    @property
    def compares_params(self) -> bool:
        return self._workflow.is_main_process and RerunTrigger.PARAMS in self._workflow.rerun_triggers

    def has_rule_for(self, file: str) -> bool:
        return any(rule.is_producer(file) for rule in self._workflow.rules)

    def planned_files(self) -> list[str]:
        return [str(file) for job in self._workflow.dag.jobs for file in job.output]

    def on_planning(self, command: str, inspect: Callable[[str, Any, list[Any]], None]) -> None:
        """Have `inspect(stage, wildcards, outputs)` called as each job with this command is planned."""
        for rule in self._workflow.rules:
            if rule.module_globals is self._modifier.globals and command in (rule.shellcmd or ""):

                def no_input(wildcards: Any, rule: Any = rule) -> list[str]:
                    if self.overrules_profile:  # only now do these settings exist
                        settings, dag = self._workflow.dag_settings, self._workflow.dag
                        settings.rerun_triggers = frozenset(RerunTrigger.all())
                        settings.force_incomplete, dag.ignore_incomplete = True, False
                    stage, named = rule.shellcmd.split(command)[1].split()[0], dict(wildcards.items())
                    inspect(stage, wildcards, [file.apply_wildcards(named) for file in rule.output])
                    return []

                rule.set_input(no_input)

    def recorded_time(self, output: Any) -> float | None:
        """The file's time when its last job ended, whether that succeeded or not."""
        record = self._workflow.persistence.metadata(output)
        return None if record is None else record.endtime

    def present_time(self, output: Any) -> float:
        """To compare with `recorded_time`. Snakemake keeps that of a folder in a file inside it."""
        stamp = Path(output, ".snakemake_timestamp")
        return (stamp if stamp.exists() else Path(output)).lstat().st_mtime

    def force(self, output: Any) -> bool:
        """False if it is forced already."""
        known = output in self._workflow.dag.forcefiles
        self._workflow.dag.forcefiles.add(output)
        return not known

    def include_instead(self, snakefile: str) -> tuple[dict[str, Any], Path]:
        """Take a Snakefile's rules but `all` in place of later ones of the same names.

        Returns the Snakefile's variables, and the folder of the one that is being read.
        """
        modifier, skips = self._modifier, self._modifier.skip_configfile
        modifier.skip_configfile, modifier.rule_exclude_list = True, ["all"]
        self._workflow.include(snakefile)
        modifier.skip_configfile = skips
        modifier.rule_exclude_list = [rule.name for rule in self._workflow.rules]
        return dict(modifier.globals), self.folder
