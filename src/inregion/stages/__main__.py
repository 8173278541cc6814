"""`python -m inregion.stages STAGE --data FILE --seed=1 --out FILE` runs one job of the workflow."""

import gc
import os
import shutil
import sys
from importlib import import_module

from inregion.errors import InputError
from inregion.stages import fingerprint, words
from inregion.stages.job import Job


def run(stage: str, job: Job) -> None:
    modules = fingerprint.modules_of(stage, job.settings.get("figure"))
    # Most jobs are shorter than their imports, whose many objects the collector need not look at.
    gc.set_threshold(500_000)
    module, *_ = map(import_module, modules)
    gc.freeze()
    if job.code and fingerprint.edited_since_planning() and fingerprint.fingerprint(modules) != job.code:
        raise InputError("The source code changed after this run was planned. Run again.")
    module.run(job)


def main(stage: str = "", *arguments: str) -> None:
    os.environ["MPLBACKEND"] = "agg"  # Jupyter names one that may not be installed here
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # type: ignore[union-attr]
    try:
        settings, files = words.parse(arguments)
        if not files.get("out"):
            raise InputError(f"--out is missing. {__doc__}")
        job = Job(settings, files)
        try:
            run(stage, job)
        finally:
            shutil.rmtree(job.scratch, ignore_errors=True)
    except (InputError, OSError) as error:
        sys.exit(f"Error: {error}")


if __name__ == "__main__":
    main(*sys.argv[1:])
    sys.stdout.flush()
    os._exit(0)  # every file is closed, and taking the interpreter apart costs as much as a small job
