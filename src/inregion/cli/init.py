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

_WORKFLOW = ("Snakefile", "config", "environment.yml", "profiles", "workflow")
_MANUAL = ("docs", "examples")  # a file of the user's under one of these names is no obstacle
_COPIES = "before-update"


def add_parser(subparsers: Any) -> None:
    summary = "write the Snakemake workflow, its config and its manual into a folder"
    parser = subparsers.add_parser("init", help=summary, description=summary)
    parser.add_argument(
        "folder", metavar="DIR", type=os.path.expanduser, nargs="?", help="created if it is missing"
    )
    parser.add_argument(
        "--update",
        action="store_true",
        help="renew a folder from an earlier release (default: the current one). Your Snakefile and config "
        f"files stay, and a copy of every file that is replaced goes into {_COPIES}-1/",
    )
    parser.set_defaults(run=run, refuse=parser.error)


def run(args: argparse.Namespace) -> None:
    if args.update:
        print(_said_of(*update_project(Path(args.folder or "."))))
    elif args.folder is None:
        args.refuse("the following arguments are required: DIR")
    else:
        write_project(Path(args.folder))
        print(f"Wrote the workflow. To draw the figures:\n  cd {shlex.quote(args.folder)}")
        print("  snakemake --cores all    # add --configfile config/quick.yaml for a two-minute trial")


def write_project(folder: Path) -> None:
    """Write the missing files, unless a file of the workflow is there already with another content."""
    names = _shipped(_WORKFLOW)
    _check_folders(folder, names)
    if differing := [str(folder / name) for name in names if _differs(folder, name)]:
        raise InputError(
            f"{', '.join(differing)} would be overwritten, so nothing was written. Move those files away, "
            "or choose another folder. To renew a folder from an earlier release, add --update."
        )
    _write_missing(folder)


def update_project(folder: Path) -> tuple[list[Path], Path]:
    """The files that were replaced, and the folder that holds their earlier versions."""
    if not (folder / "workflow/Snakefile").is_file():
        raise InputError(f"{folder} has no workflow/Snakefile to renew. Name a folder made by inregion init.")
    _check_folders(folder, _shipped(_WORKFLOW))
    replaced = [
        name for name in _shipped(_WORKFLOW + _MANUAL) if _differs(folder, name) and not _is_users(name)
    ]
    copies = next(path for number in count(1) if not os.path.lexists(path := folder / f"{_COPIES}-{number}"))
    for name in replaced:  # after an interruption, the same command writes what is missing
        (copies / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.move(folder / name, copies / name)
        _write(folder, name)
    _write_missing(folder)
    return replaced, copies


def _said_of(replaced: list[Path], copies: Path) -> str:
    if not replaced:
        return "The folder is up to date."
    rules = "".join(f"\n  {name}" for name in replaced if name.suffix not in (".md", ".rst", ".png", ".svg"))
    return (
        "Renewed the workflow, and kept your Snakefile and config. The files that were replaced "
        f"are in {copies}." + (rules and f" If you had edited any of these, carry your edits over:{rules}")
    )


def _is_users(name: Path) -> bool:
    return name == Path("Snakefile") or (name.parts[0] == "config" and name.suffix == ".yaml")


def _shipped(parts: tuple[str, ...]) -> list[Path]:
    paths = (path for part in parts for path in (TEMPLATE / part, *(TEMPLATE / part).rglob("*")))
    return sorted(path.relative_to(TEMPLATE) for path in paths if path.is_file() and path.suffix != ".pyc")


def _obstacle(folder: Path, name: Path) -> Path | None:
    return next((each for each in (folder / name).parents if each.exists() and not each.is_dir()), None)


def _check_folders(folder: Path, names: list[Path]) -> None:
    for name in names:
        if obstacle := _obstacle(folder, name):
            raise InputError(f"{obstacle} is not a folder. Move it away, or choose another folder.")


def _differs(folder: Path, name: Path) -> bool:
    target = folder / name
    return (
        target.read_bytes() != (TEMPLATE / name).read_bytes() if target.is_file() else os.path.lexists(target)
    )


def _write_missing(folder: Path) -> None:
    for name in _shipped(_WORKFLOW + _MANUAL):
        if not os.path.lexists(folder / name) and not _obstacle(folder, name):
            _write(folder, name)


def _write(folder: Path, name: Path) -> None:
    with replacing(folder / name) as temporary:
        shutil.copyfile(TEMPLATE / name, temporary)
