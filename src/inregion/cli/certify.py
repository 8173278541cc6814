"""`inregion certify FILE --out DIR`. Heavy modules are imported late, so that --help is instant."""

import argparse
from importlib import import_module
from typing import Any

from inregion.cli import flags, terminal
from inregion.cli.destination import RESULT_FILES, SERIES_FILES, check_destination
from inregion.errors import InputError


def add_parser(subparsers: Any) -> None:
    summary = (
        "find the fidelity and other quantities, their error bars and the credible regions of some counts"
    )
    parser = subparsers.add_parser(
        "certify",
        usage="%(prog)s FILE --out DIR [options]",
        help=summary,
        description=summary,
        allow_abbrev=False,
    )
    parser.set_defaults(run=run)
    flags.add_flags(parser)


def run(args: argparse.Namespace) -> None:
    is_series = args.series or args.by is not None
    check_destination(args.out, SERIES_FILES if is_series else RESULT_FILES, flags.input_paths(args))
    with terminal.leaving_on_interrupt():
        command = import_module("inregion.cli.series" if is_series else "inregion.cli.single")
    try:
        command.run(args)
    except InputError as error:
        raise InputError(flags.in_flags(str(error))) from None
