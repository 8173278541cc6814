"""result.nc: the regions of measured counts, with all that `inregion.certify` adds to them."""

import os
from pathlib import Path

from inregion.analysis.conclusions import conclude
from inregion.readers.observables import read_observables
from inregion.readers.targets import find_target
from inregion.settings import Settings
from inregion.stages.job import Job
from inregion.stages.problem import LEFT_OUT, read_problem


def run(job: Job) -> None:
    problem, regions, files = read_problem(job), job.read("region"), job.users_files("operators")
    target, observables = job.settings.get("target"), job.settings.get("observables", {})
    space, located = problem.data.space, {name: _located(text, files) for name, text in observables.items()}
    result = conclude(
        problem,
        None if LEFT_OUT in regions.attrs else regions,
        job.pick(Settings),
        target=find_target(_located(target, files), space) if target else None,
        asked=list(read_observables(located, space).values()),
        credibility=job.settings["credibility"],
    )
    print(result.attrs["warnings"])
    job.write("region", result)


def _located(text: str, files: list[Path]) -> str:
    """The path of the input that the text names, which in a module has a prefix; or else the text."""
    given = Path(os.path.normpath(text)).expanduser()
    named = [path for path in files if path.parts[-len(given.parts) :] == given.parts]
    return text if not named or Path(text) in named else str(min(named, key=lambda path: len(path.parts)))
