"""The command's work on a file of several states, or of several processes."""

import argparse
from collections.abc import Mapping
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any

from tqdm import tqdm

from inregion.cli import flags, terminal
from inregion.cli.destination import (
    LATEX,
    PLOTS,
    QUANTITIES,
    REGION,
    REPORT,
    RESULT_FILES,
    TABLE,
    Files,
    check_destination,
)
from inregion.cli.earlier import earlier_files
from inregion.cli.shared_names import write_beside_users_files
from inregion.cli.single import certified, files_of, manuscript_files
from inregion.cli.workers import results_of
from inregion.data.model import CountData
from inregion.error_bars.difference import share_calibration
from inregion.errors import InputError
from inregion.progress import step
from inregion.readers.load import series_members
from inregion.report.facts import as_json, facts
from inregion.report.images import plot_files
from inregion.report.labels import file_names
from inregion.report.printable import printable
from inregion.report.series import Series, series_csv, series_facts, series_summary
from inregion.report.series_page import series_page, series_plots
from inregion.report.subjects import SUBJECTS

MOST_CITY_PLOTS = 20  # they would add a third to the time of a longer series


def run(args: argparse.Namespace) -> None:
    """Members are stored in turn, and the first removes the earlier result. Failures are named last."""
    with terminal.leaving_on_interrupt(), step("Reading", terminal.is_watched()):
        earlier = earlier_files(args.out, flags.input_paths(args))
        members = series_members(args.file, by=args.by, **flags.load_keywords(args))
    series = _empty_series(args, members)
    for folder in series.folders.values():
        check_destination(args.out / folder, RESULT_FILES, flags.input_paths(args))

    workers = max(1, min(args.cores, len(members)))
    keywords = flags.certify_keywords(args) | {"cores": args.cores // workers}
    work = partial(_member, keywords, terminal.is_watched() and workers == 1, len(members) <= MOST_CITY_PLOTS)
    sources = [printable(f"{series.source}, {series.axis} {label}") for label in members]
    with terminal.leaving_on_interrupt(lambda: _kept(series)):
        with results_of(work, workers, members.values(), sources) as results:
            hidden = not terminal.is_watched()
            for label in tqdm(
                members, "Series", unit=series.subject.noun, leave=False, disable=hidden, mininterval=0
            ):
                _store(series, label, next(results), args.out, [] if series.members else earlier)
        if not series.members:
            raise InputError(_common_failure(series))
        plots = plot_files(series_plots(series))
        texts = {TABLE: series_csv(series), REPORT: series_page(series, plots)}
        files = Files(texts | manuscript_files(series.members), plots)
    write_beside_users_files(args.out, files)
    _show(series, args)


def _empty_series(args: argparse.Namespace, members: Mapping[str, CountData | InputError]) -> Series:
    read = [each for each in members.values() if isinstance(each, CountData)]
    return Series(
        printable(args.file.name),
        args.by,
        file_names(members, (REPORT, REGION, TABLE, QUANTITIES, LATEX, PLOTS)),
        subject=SUBJECTS[read[0].space.kind] if read else Series.subject,
        correlated=any(share_calibration(*pair) for pair in combinations(read, 2)),
    )


def _member(
    keywords: dict[str, Any], progress: bool, with_city: bool, data: CountData | InputError, source: str
) -> Files | str:
    """Its files, or why it has none."""
    try:
        if isinstance(data, InputError):
            raise data
        result = certified(data, keywords, progress)
    except (ValueError, ArithmeticError, RuntimeError) as error:  # bad input, or numerical trouble
        return flags.in_flags(str(error))
    return files_of(result.assign_attrs(source=source), progress, is_member=True, with_city=with_city)


def _store(series: Series, label: str, files: Files | str, out: Path, earlier: list[Path]) -> None:
    if isinstance(files, str):
        series.failed[label] = files
        return
    assert files.result is not None
    with terminal.uninterrupted():
        write_beside_users_files(out / series.folders[label], files, earlier)
        series.members[label] = facts(files.result)


def _show(series: Series, args: argparse.Namespace) -> None:
    if args.json:
        print(as_json(series_facts(series)), flush=True)
        for warning in series.warnings():
            terminal.complain(f"warning: {warning}")
    else:
        others = f"{TABLE}, {QUANTITIES}, {LATEX}, {PLOTS}/ and a folder for each {series.subject.noun}"
        wrote = f"Wrote {args.out / REPORT}, with {others} beside it."
        print(series_summary(series), printable(wrote), sep="\n\n", flush=True)
    for failure in series.failures():
        terminal.complain(failure)
    if series.failed:
        raise InputError(
            f"{len(series.failed)} of {len(series.folders)} {series.subject.plural} failed; "
            "the others were written"
        )


def _common_failure(series: Series) -> str:
    first, *others = dict.fromkeys(series.failed.values())  # a bad flag fails them all alike
    return (
        f"all {len(series.failed)} {series.subject.plural} failed. {series.failures()[0]}"
        if others
        else first
    )


def _kept(series: Series) -> str:
    if not series.members:
        return "nothing was written"
    done = f"{len(series.members)} of {len(series.folders)} {series.subject.plural}"
    return f"the folders of {done} were written, but not the series' {TABLE} and {REPORT}"
