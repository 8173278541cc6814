"""`inregion init DIR`: the workflow and its config, for use outside the repository."""

import argparse
import os
import shlex
import shutil
from pathlib import Path
from typing import Any

from inregion.errors import InputError
from inregion.storage.atomic import replacing
from inregion.workflow import TEMPLATE

_PARTS = ("Snakefile", "config", "environment.yml", "profiles", "workflow")


def add_parser(subparsers: Any) -> None:
    summary = "write the Snakemake workflow and its config into a folder"
    parser = subparsers.add_parser("init", help=summary, description=f"{summary}; no file is overwritten")
    parser.add_argument("folder", metavar="DIR", type=os.path.expanduser, help="created if it is missing")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    write_project(Path(args.folder))
    print(f"Wrote the workflow. To draw the figures:\n  cd {shlex.quote(args.folder)}")
    print("  snakemake --cores all    # add --configfile config/quick.yaml for a two-minute trial")


def write_project(folder: Path) -> None:
    """Write the missing files, unless some file is there already with another content."""
    paths = (path for part in _PARTS for path in (TEMPLATE / part, *(TEMPLATE / part).rglob("*")))
    sources = filter(Path.is_file, paths)
    copies = {folder / source.relative_to(TEMPLATE): source for source in sorted(sources)}
    for parent in {parent for target in copies for parent in target.parents}:
        if parent.exists() and not parent.is_dir():
            raise InputError(f"{parent} is not a folder. Move it away, or choose another folder.")
    differing = [str(target) for target, source in copies.items() if _differs(target, source)]
    if differing:
        raise InputError(
            f"{', '.join(differing)} would be overwritten, so nothing was written. "
            "Move those files away, or choose another folder."
        )
    for target, source in copies.items():
        if not target.exists():
            with replacing(target) as temporary:
                shutil.copyfile(source, temporary)


def _differs(target: Path, source: Path) -> bool:
    if target.is_file():
        return target.read_bytes() != source.read_bytes()
    return target.exists() or target.is_symlink()
