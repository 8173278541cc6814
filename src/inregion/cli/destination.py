"""The folder that `inregion certify` writes."""

import os
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from inregion.cli.terminal import uninterrupted
from inregion.errors import InputError
from inregion.storage.atomic import replacing

if TYPE_CHECKING:
    import xarray as xr

REGION, REPORT, TABLE, PLOTS = "region.nc", "report.html", "series.csv", "plots"

# Patterns for every file that a run may write, replace or remove.
_PLOT_NAMES = ("real", "imag", "size", "credibility", "capacities", "residuals")
RESULT_FILES = (
    REGION,
    REPORT,
    *(f"{PLOTS}/{name}.{kind}" for name in _PLOT_NAMES for kind in ("pdf", "png")),
)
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
        if any(_is_same(output, each) for each in inputs):
            raise InputError(f"{output} is an input, and would be overwritten; choose another --out")


def write_results(
    folder: Path,
    patterns: tuple[str, ...],
    texts: Mapping[str, str],
    plots: Mapping[str, bytes],
    result: "xr.Dataset | None" = None,
) -> None:
    """All files are on the disk, under temporary names, before any replaces an earlier one."""
    from inregion.storage.netcdf import write

    try:
        with uninterrupted(), ExitStack() as pending:  # or one file might be new and another old
            for name, text in texts.items():
                pending.enter_context(replacing(folder / name)).write_text(text, encoding="utf-8", newline="")
            for name, content in plots.items():
                pending.enter_context(replacing(folder / PLOTS / name)).write_bytes(content)
            if result is not None:
                write(result, folder.absolute() / REGION)  # xarray would expand a leading ~
    except OSError as error:
        with suppress(OSError):
            (folder / PLOTS).rmdir()  # if it is empty
        raise _first_named(error) from None
    for earlier in _existing(folder, patterns):
        if earlier.parent == folder / PLOTS and earlier.name not in plots:  # it shows another result
            earlier.unlink()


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


def _is_same(output: Path, given: Path) -> bool:
    try:
        return output.resolve().samefile(given)
    except OSError:  # a target's name, or the text of an observable
        return False


def _first_named(error: BaseException) -> BaseException:
    """Each pending file wraps the failure in a message of its own; the innermost names the right one."""
    while error.__cause__ and error.__cause__.__cause__:
        error = error.__cause__
    return error
