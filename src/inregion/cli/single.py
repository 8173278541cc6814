"""The command's work on one state."""

import argparse
import warnings
from pathlib import Path

import xarray as xr

from inregion.analysis.cautions import CountsWarning
from inregion.analysis.certify import certify
from inregion.cli import flags, terminal
from inregion.cli.destination import PLOTS, REGION, REPORT, RESULT_FILES, write_results
from inregion.data.model import CountData
from inregion.progress import step
from inregion.readers.load import load
from inregion.report.facts import as_json, facts
from inregion.report.images import plot_files
from inregion.report.page import page
from inregion.report.plots import plot
from inregion.report.printable import printable
from inregion.report.summary import summarise


def run(args: argparse.Namespace) -> None:
    with terminal.leaving_on_interrupt():
        with step("Reading", terminal.is_watched()):
            data = load(args.file, **flags.load_keywords(args))
        result = certified(data, args)
        store(result, args.out)
    if args.json:
        print(as_json(facts(result)))
        for warning in result.attrs["warnings"].splitlines():
            terminal.complain(f"warning: {warning}")
    else:
        print(summarise(result))
        print("\n" + printable(f"Wrote {args.out / REPORT}, with {REGION} and {PLOTS}/ beside it."))


def certified(data: CountData, args: argparse.Namespace) -> xr.Dataset:
    with warnings.catch_warnings(action="ignore", category=CountsWarning):  # the result repeats them
        return certify(data, progress=terminal.is_watched(), **flags.certify_keywords(args))


def store(result: xr.Dataset, folder: Path) -> None:
    with step("Drawing", terminal.is_watched()):
        plots = plot_files(plot(result))
        html = page(result, plots)
    write_results(folder, RESULT_FILES, {REPORT: html}, plots, result)
