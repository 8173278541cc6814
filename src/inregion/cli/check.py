"""`inregion check FILE`: how a file is read, without estimating anything."""

import argparse
from typing import Any

from inregion.cli import flags, terminal
from inregion.errors import InputError
from inregion.report.printable import printable


def add_parser(subparsers: Any) -> None:
    summary = "show how a file of counts is read: its columns, its system and every assumption"
    parser = subparsers.add_parser(
        "check", usage="%(prog)s FILE [options]", help=summary, description=summary, allow_abbrev=False
    )
    parser.set_defaults(run=run)
    flags.add_input_flags(parser)


def run(args: argparse.Namespace) -> None:
    with terminal.leaving_on_interrupt():
        from inregion.readers.load import readings  # late, so that --help is instant
        from inregion.report.reading import describe

        try:
            found = readings(
                args.file, args.series or args.by is not None, by=args.by, **flags.load_keywords(args)
            )
        except InputError as error:
            raise InputError(flags.in_flags(str(error))) from None
        read = {label: each for label, each in found.items() if not isinstance(each, InputError)}
        for label, (data, roles) in read.items():
            kind = "state" if data.space.kind == "state" else "process"
            title = f"{args.file.name}, {kind} {label}" if label else args.file.name
            print(printable(title), describe(data, roles), "", sep="\n")
    for each in found.values():
        if isinstance(each, InputError):
            terminal.complain(flags.in_flags(str(each)))
    if len(read) < len(found):
        kind = "processes" if args.process or args.lossy else "states"
        raise InputError(f"{len(found) - len(read)} of {len(found)} {kind} cannot be read")
