"""The command's work on one state."""

import argparse
import warnings
from typing import Any

import xarray as xr

from inregion.analysis.cautions import CountsWarning
from inregion.analysis.certify import certify
from inregion.cli import flags, terminal
from inregion.cli.destination import PLOTS, REGION, REPORT, Files, write_files
from inregion.cli.earlier import earlier_files
from inregion.data.model import CountData
from inregion.progress import step
from inregion.readers.load import load
from inregion.report.facts import as_json, facts
from inregion.report.images import SCREEN_DPI, plot_files
from inregion.report.page import page
from inregion.report.plots import plot, plot_in_turn
from inregion.report.printable import printable
from inregion.report.summary import summarise


def run(args: argparse.Namespace) -> None:
    with terminal.leaving_on_interrupt():
        earlier = earlier_files(args.out, flags.input_paths(args))
        with step("Reading", terminal.is_watched()):
            data = load(args.file, **flags.load_keywords(args))
        result = certified(data, flags.certify_keywords(args), terminal.is_watched())
        files = files_of(result, terminal.is_watched())
    write_files(args.out, files, earlier)
    if args.json:
        print(as_json(facts(result)))
        for warning in result.attrs["warnings"].splitlines():
            terminal.complain(f"warning: {warning}")
    else:
        print(summarise(result))
        print("\n" + printable(f"Wrote {args.out / REPORT}, with {REGION} and {PLOTS}/ beside it."))


def certified(data: CountData, keywords: dict[str, Any], progress: bool) -> xr.Dataset:
    with warnings.catch_warnings(action="ignore", category=CountsWarning):  # the result repeats them
        return certify(data, progress=progress, **keywords)


def files_of(result: xr.Dataset, progress: bool, is_member: bool = False) -> Files:
    """Drawing is most of the time of a quick series, so its members get PNG files for the screen."""
    with step("Drawing", progress):
        plots = plot_files(plot_in_turn(result), dpi=SCREEN_DPI) if is_member else plot_files(plot(result))
        return Files({REPORT: page(result, plots)}, plots, result)
