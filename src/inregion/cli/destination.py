"""The folder that `inregion certify` writes."""

import os
import tempfile
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from inregion.cli.terminal import uninterrupted
from inregion.errors import InputError
from inregion.storage.atomic import replace_together

if TYPE_CHECKING:
    import xarray as xr

REGION, REPORT, TABLE, PLOTS = "region.nc", "report.html", "series.csv", "plots"
QUANTITIES, LATEX = "quantities.csv", "quantities.tex"

# Patterns for the files that a run may write, replace or remove, whoever made them. See also shared_names.py.
_PLOT_NAMES = ("real", "imag", "size", "credibility", "capacities", "residuals")
_PLOT_FILES = tuple(f"{PLOTS}/{name}.{kind}" for name in _PLOT_NAMES for kind in ("pdf", "png"))
RESULT_FILES = (REGION, REPORT, *_PLOT_FILES)
SERIES_FILES = (TABLE, REPORT, f"{PLOTS}/series_*.pdf", f"{PLOTS}/series_*.png")


def check_destination(folder: Path, patterns: tuple[str, ...], inputs: list[Path]) -> None:
    """Find out before the sampling what would fail after it. Nothing is created."""
    try:
        str(folder.absolute()).encode()
    except UnicodeEncodeError:
        raise InputError(
            f"NetCDF cannot open {folder.absolute()}, which is not UTF-8; choose another --out"
        ) from None
    if "\\" in folder.absolute().as_posix():
        raise InputError(
            f"NetCDF cannot open {folder.absolute()}, which has a backslash; choose another --out"
        )
    for each in (folder, folder / PLOTS):
        _check_writable(each)
    for output in _existing(folder, patterns):
        if output.is_dir():
            raise InputError(f"{output} is a folder; move it away, or choose another --out")
        if any(is_same(output, each) for each in inputs):
            raise InputError(f"{output} is an input, and would be overwritten; choose another --out")


@dataclass(frozen=True)
class Files:
    """What goes into one folder."""

    texts: Mapping[str, str]
    plots: Mapping[str, bytes]
    result: "xr.Dataset | None" = None


def write_files(folder: Path, files: Files, earlier: Sequence[Path] = ()) -> None:
    """The `earlier` files go once all new ones are on the disk, as do the folders left empty."""
    from inregion.storage.netcdf import write_directly

    writers: dict[Path, Callable[[Path], object]] = {}
    if files.result is not None:
        writers[folder / REGION] = partial(write_directly, files.result)
        earlier = [*_existing(folder, _PLOT_FILES), *earlier]  # this result may lack some plots
    for name, text in files.texts.items():
        writers[folder / name] = partial(Path.write_text, data=text, encoding="utf-8", newline="")
    for name, content in files.plots.items():
        writers[folder / PLOTS / name] = partial(Path.write_bytes, data=content)
    used = {each.parent for each in (*writers, *earlier)}
    used |= {each.parent for each in used if each.name == PLOTS}
    with uninterrupted():
        try:
            replace_together(writers, earlier)
        finally:
            for each in sorted(map(Path.resolve, used - {folder, folder.resolve()}), reverse=True):
                with suppress(OSError):
                    each.rmdir()  # if it is empty


def _check_writable(folder: Path) -> None:
    existing = next(each for each in (folder, *folder.absolute().parents) if os.path.lexists(each))
    if not existing.is_dir():
        raise InputError(f"{existing} is not a folder; move it away, or choose another --out")
    try:
        tempfile.TemporaryFile(dir=existing).close()
    except OSError as error:
        raise InputError(f"cannot write in {existing} ({error.strerror}); choose another --out") from None


def _existing(folder: Path, patterns: tuple[str, ...]) -> list[Path]:
    # Resolved, because new/../old names an existing folder only once `new` has been made.
    real = folder.resolve()
    return [folder / path.relative_to(real) for pattern in patterns for path in real.glob(pattern)]


def is_same(output: Path, given: Path) -> bool:
    try:
        return output.resolve().samefile(given)
    except OSError:  # a target's name, or the text of an observable
        return False
