"""The files that an earlier run left in a folder, which must not stay beside a new result.

Only a file that shows itself to be ours is listed, so nothing of the user's is ever removed.
"""

import csv
import re
from pathlib import Path

from inregion.cli.destination import PLOTS, REGION, REPORT, RESULT_FILES, TABLE, is_same
from inregion.cli.shared_names import our_files
from inregion.errors import InputError
from inregion.quantities.standard import STANDARD
from inregion.report.labels import is_file_name_of
from inregion.report.series import COLUMNS
from inregion.report.series_page import plot_names
from inregion.storage.atomic import PARTIAL_NAME
from inregion.storage.header import read_header


def earlier_files(folder: Path, inputs: list[Path]) -> list[Path]:
    """In the order in which to remove them: last those by which the others are recognised.

    Ask before the work. A temporary file that outlasts the work belongs to no live run.
    """
    folder = folder.resolve()
    inner = [each for each in folder.glob("*/") if not each.is_symlink()]
    members = [each for each in inner if is_file_name_of(each.name, _labels(each))]
    places = (folder, *inner, *(each / PLOTS for each in inner))
    files = [each for place in places for each in _temporary_files(place)]
    files += [each for place in (*members, folder) for each in our_files(place)]
    for each in [*members, folder] if _source(folder) is not None else members:
        files += [each / name for name in reversed(RESULT_FILES)]
    if (quantities := _tabulated(folder / TABLE)) is not None or members:
        names = [*plot_names(quantities or []).values(), *plot_names(STANDARD).values()]
        files += [folder / PLOTS / f"{name}.{kind}" for name in names for kind in ("pdf", "png")]
        files += [folder / REPORT] * _is_our_page(folder / REPORT) + [folder / TABLE] * (
            quantities is not None
        )
    return [each for each in files if each.is_file() and not any(is_same(each, given) for given in inputs)]


def _temporary_files(folder: Path) -> list[Path]:
    try:
        return [each for each in folder.iterdir() if PARTIAL_NAME.fullmatch(each.name)]
    except OSError:
        return []


def _source(folder: Path) -> str | None:
    """Of the result in the folder; None if it has none."""
    try:
        header = read_header(folder / REGION, "region") if (folder / REGION).is_file() else {}
    except (InputError, OSError):
        return None
    return str(header.get("source", "")) if "warnings" in header else None


def _labels(folder: Path) -> list[str]:
    """Those that the folder's result may have had in a series. Its source is then 'FILE, COLUMN LABEL'."""
    column_and_label = (_source(folder) or "").partition(", ")[2]
    return [column_and_label[space.end() :] for space in re.finditer(" ", column_and_label)]


def _tabulated(table: Path) -> list[str] | None:
    """The quantities that have a number in a series' table; None if it is no such table."""
    try:
        with table.open(encoding="utf-8", newline="") as file:
            rows = csv.reader(file)
            if next(rows, None) != COLUMNS:
                return None
            return list(dict.fromkeys(row[1].removeprefix("'") for row in rows if any(row[2:])))
    except (OSError, ValueError, csv.Error):
        return None


def _is_our_page(page: Path) -> bool:
    try:
        with page.open("rb") as file:
            return "· inregion</title>".encode() in file.read(4096)
    except OSError:
        return False
