"""`inregion plan PILOT --error E`: the shots to take as a table to fill in. Heavy modules load late."""

import argparse
import os
import sys
from pathlib import Path
from typing import Any

from inregion.cli import flags, terminal
from inregion.errors import InputError
from inregion.report.printable import printable

DEFAULT_ROUNDS = 5


def add_parser(subparsers: Any) -> None:
    summary = "find from a short pilot run how many shots each basis needs for a wanted error"
    parser = subparsers.add_parser(
        "plan",
        usage="%(prog)s PILOT --target STATE --error E [--out FILE] [options]",
        help=summary,
        description=summary,
        allow_abbrev=False,
    )
    parser.set_defaults(run=run)
    add = _for_states(parser.add_argument_group("plan"))
    add("--error", metavar="E", type=float, required=True, help="the wanted error, one standard deviation")
    add(
        "--rounds",
        metavar="N",
        type=flags.count,
        default=DEFAULT_ROUNDS,
        help="how often to go through the bases, each time in a new order (default: %(default)s)",
    )
    add("--out", metavar="FILE", type=flags.path, help="a new CSV file for the plan (default: print it)")
    flags.add_question(add)
    flags.add_seed(add)
    add = _for_states(parser.add_argument_group("input"))
    add("file", metavar="PILOT", type=flags.path, help="counts of the state, in any format of certify")
    flags.add_reading(add)


def run(args: argparse.Namespace) -> None:
    if args.out:
        _check_new(args.out)
    with terminal.leaving_on_interrupt(), flags.refusing_in_flags():
        from inregion.analysis.cautions import without_counts_warnings
        from inregion.analysis.plan import NO_PROCESSES, plan
        from inregion.progress import step
        from inregion.readers.load import load
        from inregion.report.plan import plan_csv, plan_summary

        asked = flags.question_keywords(args)
        if asked.pop("gate") is not None or args.process or args.lossy:
            raise InputError(NO_PROCESSES)
        with step("Planning", terminal.is_watched()), without_counts_warnings():
            pilot = load(args.file, **flags.load_keywords(args))
            table = plan(pilot, error=args.error, rounds=args.rounds, seed=args.seed, **asked)
    summary = plan_summary(table, args.bit_order or "left")
    if args.out:
        _write_new(args.out, plan_csv(table))
        print(summary, printable(f"Wrote {args.out}."), sep="\n\n")
    else:
        print(summary, file=sys.stderr)
        print(plan_csv(table), end="")


def _for_states(group: Any) -> Any:
    """The flags of processes are left out of the help, but still parsed, so that the refusal can say why."""

    def add(name: str, **settings: Any) -> None:
        is_hidden = name in ("--gate", "--process", "--lossy")
        group.add_argument(name, **settings | ({"help": argparse.SUPPRESS} if is_hidden else {}))

    return add


def _check_new(path: Path) -> None:
    """An earlier plan may hold counts by now, so not even that is replaced."""
    if os.path.lexists(path):
        raise InputError(f"{path} exists, and a plan never replaces anything; choose another --out")


def _write_new(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with terminal.uninterrupted():
        file = path.open("x", encoding="utf-8", newline="")  # which fails if the name was taken meanwhile
        try:
            with file:
                file.write(text)
        except OSError as error:
            path.unlink()  # a part of a plan would pass for a whole one
            raise OSError(error.errno, error.strerror, str(path)) from error
