"""`inregion init DIR`: the workflow, its config and its manual, for use outside the repository."""

import argparse
import os
import shlex
import shutil
from itertools import count
from pathlib import Path
from typing import Any

from inregion.errors import InputError
from inregion.storage.atomic import replacing
from inregion.workflow import TEMPLATE

_WORKFLOW = ("config/README.md", "environment.yml", "profiles", "workflow")
_MANUAL = ("docs", "examples")  # a file of the user's under one of these names is no obstacle
_LAB_COUNTS = {"bell": "counts", "misread": "misread", "calibration": "calibration", "gate": "gate"}
_LAB_TARGET = b"lab_article"  # which a laboratory's Snakefile and config both name
_COPIES = "before-update"

Files = dict[Path, Path]  # the shipped file for each name in the folder


def add_parser(subparsers: Any) -> None:
    summary = "write the Snakemake workflow, its config and its manual into a folder"
    parser = subparsers.add_parser("init", help=summary, description=summary)
    parser.add_argument(
        "folder", metavar="DIR", type=os.path.expanduser, nargs="?", help="created if it is missing"
    )
    parser.add_argument(
        "--lab",
        action="store_true",
        help="for the reports, plots and tables of your own article, in place of the paper's figures",
    )
    parser.add_argument(
        "--update",
        action="store_true",
        help="renew a folder from an earlier release (default: the current one). Your Snakefile, config "
        f"files and counts stay, and a copy of every file that is replaced goes into {_COPIES}-1/",
    )
    parser.set_defaults(run=run, refuse=parser.error)


def run(args: argparse.Namespace) -> None:
    if args.update:
        print(_said_of(*update_project(Path(args.folder or "."), args.lab)))
        return
    if args.folder is None:
        args.refuse("the following arguments are required: DIR")
    write_project(Path(args.folder), args.lab)
    start = f"  cd {shlex.quote(args.folder)}\n  snakemake --cores all"
    if args.lab:
        print(f"Wrote the workflow, with example counts. To make their reports, plots and tables:\n{start}")
        print("Then list your own counts in config/config.yaml. docs/laboratory.md is the manual.")
    else:
        print(f"Wrote the workflow. To draw the figures:\n{start}", end="")
        print("    # add --configfile config/quick.yaml for a two-minute trial")


def write_project(folder: Path, lab: bool = False) -> None:
    """Write the missing files, unless a file of the workflow is there already with another content."""
    files = _users_files(lab) | _shipped(_WORKFLOW) | (_lab_counts() if lab else {})
    _check_folders(folder, files)
    if differing := [str(folder / name) for name in _differing(folder, files)]:
        raise InputError(
            f"{', '.join(differing)} would be overwritten, so nothing was written. Move those files away, "
            "or choose another folder. To renew a folder from an earlier release, add --update."
        )
    _write_missing(folder, files | _shipped(_MANUAL))


def update_project(folder: Path, lab: bool = False) -> tuple[list[Path], Path]:
    """The files that were replaced, and the folder that holds their earlier versions."""
    if not (folder / "workflow/Snakefile").is_file():
        raise InputError(f"{folder} has no workflow/Snakefile to renew. Name a folder made by inregion init.")
    if lab and not _is_lab(folder):
        raise InputError(
            f"{folder} was not made with --lab, and its Snakefile is yours to change. Renew it without "
            "--lab; `snakemake lab_article` then makes the reports, plots and tables there."
        )
    users, ours = _users_files(_is_lab(folder)), _shipped(_WORKFLOW + _MANUAL)
    _check_folders(folder, users | _shipped(_WORKFLOW))
    replaced = _differing(folder, ours)
    copies = next(path for number in count(1) if not os.path.lexists(path := folder / f"{_COPIES}-{number}"))
    for name in replaced:  # after an interruption, the same command writes what is missing
        (copies / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.move(folder / name, copies / name)
        _write_missing(folder, {name: ours[name]})
    _write_missing(folder, users | ours)
    return replaced, copies


def _said_of(replaced: list[Path], copies: Path) -> str:
    if not replaced:
        return "The folder is up to date."
    rules = "".join(f"\n  {name}" for name in replaced if name.suffix not in (".md", ".rst", ".png", ".svg"))
    return (
        "Renewed the workflow, and kept your Snakefile and config. The files that were replaced "
        f"are in {copies}." + (rules and f" If you had edited any of these, carry your edits over:{rules}")
    )


def _is_lab(folder: Path) -> bool:
    paths = (folder / name for name in _users_files(lab=True))
    return any(path.is_file() and _LAB_TARGET in path.read_bytes() for path in paths)


def _users_files(lab: bool) -> Files:
    """Those that tell the two kinds of folder apart. Once written, they are never replaced."""
    files = _shipped(("Snakefile", "config"), TEMPLATE / "lab" if lab else TEMPLATE)
    return {name: path for name, path in files.items() if name.suffix != ".md"}


def _lab_counts() -> Files:
    """Copies, because examples/ is renewed, and the user will edit or delete these."""
    return {
        Path(f"counts/example_{name}.csv"): TEMPLATE / f"examples/{stem}.csv"
        for name, stem in _LAB_COUNTS.items()
    }


def _shipped(parts: tuple[str, ...], root: Path = TEMPLATE) -> Files:
    paths = sorted(path for part in parts for path in (root / part, *(root / part).rglob("*")))
    return {path.relative_to(root): path for path in paths if path.is_file() and path.suffix != ".pyc"}


def _obstacle(folder: Path, name: Path) -> Path | None:
    return next((each for each in (folder / name).parents if each.exists() and not each.is_dir()), None)


def _check_folders(folder: Path, files: Files) -> None:
    for name in files:
        if obstacle := _obstacle(folder, name):
            raise InputError(f"{obstacle} is not a folder. Move it away, or choose another folder.")


def _differing(folder: Path, files: Files) -> list[Path]:
    return [name for name, shipped in files.items() if _differs(folder / name, shipped)]


def _differs(path: Path, shipped: Path) -> bool:
    return path.read_bytes() != shipped.read_bytes() if path.is_file() else os.path.lexists(path)


def _write_missing(folder: Path, files: Files) -> None:
    for name, shipped in files.items():
        if not os.path.lexists(folder / name) and not _obstacle(folder, name):
            with replacing(folder / name) as temporary:
                shutil.copyfile(shipped, temporary)
