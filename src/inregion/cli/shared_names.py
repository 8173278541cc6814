"""Files whose names a user may have chosen too. One is replaced or removed only if it is plainly ours."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from inregion.cli import terminal
from inregion.cli.destination import LATEX, PLOTS, QUANTITIES, REGION, TABLE, Files, write_files
from inregion.errors import InputError
from inregion.report.images import CREATOR, FORMATS
from inregion.report.manuscript import FIRST_COLUMN, SIGNATURE, quantities_csv

_PLOT_NAMES = (
    "city",
    "ptm",
    "ptm_gate",
    "ptm_difference",
    "chi_real",
    "chi_real_gate",
    "chi_imag",
    "chi_imag_gate",
)
_MARKS = {"pdf": f"/Creator ({CREATOR})", "png": f"Software\0{CREATOR}"}
_MARKED = {LATEX: SIGNATURE} | {
    f"{PLOTS}/{name}.{kind}": _MARKS[kind] for name in _PLOT_NAMES for kind in FORMATS
}
SHARED_NAMES = (QUANTITIES, *_MARKED)


def our_files(folder: Path) -> list[Path]:
    return [folder / name for name in SHARED_NAMES if _is_ours(folder, name)]


def write_beside_users_files(folder: Path, files: Files, earlier: Sequence[Path] = ()) -> None:
    """Where a user's file has the name, it stays, and ours is left out with a warning."""
    ours = our_files(folder)
    taken = [name for name in SHARED_NAMES if os.path.lexists(folder / name) and folder / name not in ours]
    texts = {name: text for name, text in files.texts.items() if name not in taken}
    plots = {name: content for name, content in files.plots.items() if f"{PLOTS}/{name}" not in taken}
    write_files(folder, replace(files, texts=texts, plots=plots), [*ours, *earlier])
    for name in taken:
        if name in files.texts or name.removeprefix(f"{PLOTS}/") in files.plots:
            terminal.complain(
                f"warning: {folder / name} seems to be your own file, so it was kept and was not updated. "
                "To get ours, move it away and run again."
            )


def _is_ours(folder: Path, name: str) -> bool:
    path = folder / name
    try:
        if not path.is_file():
            return False
        if name in _MARKED:
            return _MARKED[name].encode() in path.read_bytes()
        return path.read_text("utf-8").splitlines() in _tables_of_results(folder)
    except (InputError, OSError, UnicodeError):
        return False


def _tables_of_results(folder: Path) -> list[list[str]]:
    """A table has no room for a mark, but ours repeats the numbers of the result or the series beside it."""
    tables = [quantities_csv(folder / REGION)] if (folder / REGION).is_file() else []
    if (folder / TABLE).is_file():
        _, comma, rest = (folder / TABLE).read_text("utf-8", "replace").partition(",")
        tables.append(FIRST_COLUMN + comma + rest)
    return [each.splitlines() for each in tables]
