"""The command's work on a file of several states."""

import argparse

from tqdm import tqdm

from inregion.cli import flags, terminal
from inregion.cli.destination import (
    PLOTS,
    REGION,
    REPORT,
    RESULT_FILES,
    SERIES_FILES,
    TABLE,
    check_destination,
    write_results,
)
from inregion.cli.single import certified, store
from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.progress import step
from inregion.readers.load import series_members
from inregion.report.facts import as_json, facts
from inregion.report.images import plot_files
from inregion.report.labels import file_names
from inregion.report.printable import printable
from inregion.report.series import Series, series_csv, series_facts, series_summary
from inregion.report.series_page import series_page, series_plots


def run(args: argparse.Namespace) -> None:
    """Each member is stored as soon as it is done. Those that fail are named at the end."""
    with terminal.leaving_on_interrupt(), step("Reading", terminal.is_watched()):
        members = series_members(args.file, by=args.by, **flags.load_keywords(args))
    series = Series(printable(args.file.name), args.by, file_names(members, (REPORT, REGION, TABLE, PLOTS)))
    for folder in series.folders.values():
        check_destination(args.out / folder, RESULT_FILES, flags.input_paths(args))

    with terminal.leaving_on_interrupt(lambda: _kept(series)):
        hidden = not terminal.is_watched()
        for label in tqdm(members, "Series", unit="state", leave=False, disable=hidden, mininterval=0):
            _add_member(series, label, members[label], args)
        if not series.members:
            raise InputError(_common_failure(series))
        plots = plot_files(series_plots(series))
        texts = {REPORT: series_page(series, plots), TABLE: series_csv(series)}
        write_results(args.out, SERIES_FILES, texts, plots)
    _show(series, args)


def _add_member(series: Series, label: str, data: CountData | InputError, args: argparse.Namespace) -> None:
    folder = args.out / series.folders[label]
    try:
        if isinstance(data, InputError):
            raise data
        result = certified(data, args)
    except (ValueError, ArithmeticError, RuntimeError) as error:  # bad input, or numerical trouble
        earlier = f" (the files in {folder} are from an earlier run)" if (folder / REGION).exists() else ""
        series.failed[label] = flags.in_flags(str(error)) + earlier
        return
    result.attrs["source"] = printable(f"{series.source}, {series.axis} {label}")
    store(result, folder)
    series.members[label] = facts(result)


def _show(series: Series, args: argparse.Namespace) -> None:
    if args.json:
        print(as_json(series_facts(series)), flush=True)
        for warning in series.warnings():
            terminal.complain(f"warning: {warning}")
    else:
        wrote = f"Wrote {args.out / REPORT}, with {TABLE}, {PLOTS}/ and a folder for each state beside it."
        print(series_summary(series), printable(wrote), sep="\n\n", flush=True)
    for failure in series.failures():
        terminal.complain(failure)
    if series.failed:
        raise InputError(
            f"{len(series.failed)} of {len(series.folders)} states failed; the others were written"
        )


def _common_failure(series: Series) -> str:
    first, *others = dict.fromkeys(series.failed.values())  # a bad flag fails them all alike
    return f"all {len(series.failed)} states failed. {series.failures()[0]}" if others else first


def _kept(series: Series) -> str:
    if not series.members:
        return "nothing was written"
    done = f"{len(series.members)} of {len(series.folders)}"
    return f"the folders of {done} states were written, but not the series' {TABLE} and {REPORT}"
