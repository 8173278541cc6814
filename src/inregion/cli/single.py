"""The command's work on one state."""

import argparse
from typing import Any

import xarray as xr

from inregion.analysis.cautions import without_counts_warnings
from inregion.analysis.certify import certify
from inregion.cli import flags, terminal
from inregion.cli.destination import LATEX, PLOTS, QUANTITIES, REGION, REPORT, Files
from inregion.cli.earlier import earlier_files
from inregion.cli.shared_names import write_beside_users_files
from inregion.data.model import CountData
from inregion.progress import step
from inregion.readers.load import load
from inregion.report.city import city_plots
from inregion.report.facts import as_json, facts
from inregion.report.images import SCREEN_DPI, plot_files
from inregion.report.manuscript import Results, quantities_csv, quantities_tex
from inregion.report.page import page
from inregion.report.plots import page_plots, plot_in_turn
from inregion.report.printable import printable
from inregion.report.summary import summarise


def run(args: argparse.Namespace) -> None:
    with terminal.leaving_on_interrupt():
        earlier = earlier_files(args.out, flags.input_paths(args))
        with step("Reading", terminal.is_watched()):
            data = load(args.file, **flags.load_keywords(args))
        result = certified(data, flags.certify_keywords(args), terminal.is_watched())
        files = files_of(result, terminal.is_watched())
    write_beside_users_files(args.out, files, earlier)
    if args.json:
        print(as_json(facts(result)))
        for warning in result.attrs["warnings"].splitlines():
            terminal.complain(f"warning: {warning}")
    else:
        print(summarise(result))
        others = f"{REGION}, {QUANTITIES}, {LATEX} and {PLOTS}/"
        print("\n" + printable(f"Wrote {args.out / REPORT}, with {others} beside it."))


def certified(data: CountData, keywords: dict[str, Any], progress: bool) -> xr.Dataset:
    with without_counts_warnings():
        return certify(data, progress=progress, **keywords)


def files_of(result: xr.Dataset, progress: bool, is_member: bool = False, with_city: bool = True) -> Files:
    """Drawing is most of the time of a quick series, so its members get PNG files for the screen."""
    with step("Drawing", progress):
        plots = (
            plot_files(plot_in_turn(result), dpi=SCREEN_DPI) if is_member else plot_files(page_plots(result))
        )
        texts = {REPORT: page(result, plots), **manuscript_files(result)}
        return Files(texts, plots | (plot_files(city_plots(result)) if with_city else {}), result)


def manuscript_files(results: Results) -> dict[str, str]:
    return {QUANTITIES: quantities_csv(results), LATEX: quantities_tex(results)}
