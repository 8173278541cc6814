"""What the Snakefile of release 1.0.0 imports, so that a folder from its `inregion init` still runs.

The shipped rules take the place of the folder's own, which are read for the rules that a user added.
"""

from pathlib import Path
from types import SimpleNamespace
from typing import Any

from snakemake.logging import logger

from inregion.storage.keys import digests
from inregion.workflow import TEMPLATE
from inregion.workflow.internals import Snakemake

COMMAND, WILDCARDS, SUMMARY = "false", dict[str, str](), "summary.md"
DATA, ESTIMATE, THEORY, DENSITIES = (
    f"experiments/{{experiment}}/{kind}.nc" for kind in ("data", "estimate", "theory", "densities")
)
LADDER, INTERIOR, HOPS, LEVELS, REGION = (
    f"experiments/{{experiment}}/{file}.nc"
    for file in (
        "{prior}/ladder",
        "{prior}/interior",
        "{prior}/hops",
        "{case}/levels/{batch}",
        "{case}/region",
    )
)
_UNEDITED = "57b92dbe 4ca36586 5d9030c6 3d3b6284 570b5a56 c1fdd487 07547d66 691a2f92 3ebee787"  # SHA-256
_RULE_FILES = "data estimate figures interior ladder levels region studies theory"
_TARGETS = {"simulate": "data", "read_counts": "data", "estimate": "estimates", "closed_forms": "theory"}
_TARGETS |= {"place_ladder": "ladders", "find_interior": "interiors", "sample_levels": "levels"}
_TARGETS |= {"integrate": "regions", "project_densities": "densities", "compare_starts": "hops"}


class Run:
    def __init__(self, workflow: Any, config: object) -> None:
        snakemake = Snakemake(workflow)
        self._rules, folder = snakemake.include_instead(str(TEMPLATE / "workflow/Snakefile"))
        outdir = Path(snakemake.path("<results>"))
        self.plan = SimpleNamespace(figures=[], outdir=outdir, path=lambda file: f"<results>/{file}")
        run = self._rules["this_run"]
        self.start, self.finish, run.snakemake.overrules_profile = run.start, run.finish, True
        logger.warning("This folder is from inregion 1.0.0; `inregion init --update` renews it.")
        for name, digest in zip(_RULE_FILES.split(), _UNEDITED.split(), strict=True):
            if (path := folder / f"rules/{name}.smk").exists() and not digests([path]).startswith(digest):
                logger.warning(f"Warning: {path} was edited. Added rules run, but edits to ours are ignored.")

    def files(self, *stages: str) -> list[str]:
        targets = dict.fromkeys((_TARGETS | {"draw": "figures"}).get(stage) for stage in stages)
        files = [file for name in targets if name for file in getattr(self._rules["rules"], name).input]
        return files + self._rules["SUMMARY"] * ("tabulate" in stages)

    def figures(self, category: str) -> list[str]:
        return [file for file, its in self._rules["FIGURES"].items() if its == category]

    def experiments(self, measured: bool) -> str:
        return self._rules["any_of"](self._rules["MEASURED" if measured else "SIMULATED"])

    def stage(self, pattern: str) -> SimpleNamespace:
        path, unused = self.plan.path(pattern), dict.fromkeys(["order", "priority", "mem_mb", "runtime"], 1)
        return SimpleNamespace(input=[], output=path, log=[], benchmark=f"{path}.tsv", **unused)
