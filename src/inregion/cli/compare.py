"""`inregion compare A B`: each difference with its interval. Heavy modules load late."""

import argparse
from typing import Any

from inregion.cli import flags, terminal


def add_parser(subparsers: Any) -> None:
    summary = "find by how much the fidelity and other quantities differ between two files of counts"
    parser = subparsers.add_parser(
        "compare", usage="%(prog)s A B [options]", help=summary, description=summary, allow_abbrev=False
    )
    parser.set_defaults(run=run)
    add = parser.add_argument_group("input; the flags hold for both files").add_argument
    add("a", metavar="A", type=flags.path, help="the counts before a change")
    add("b", metavar="B", type=flags.path, help="the counts after it; each difference is B - A")
    add("--calibration-b", metavar="FILE", type=flags.path, help="of B, if --calibration is that of A alone")
    flags.add_reading(add)
    add = parser.add_argument_group("output").add_argument
    flags.add_question(add)
    flags.add_json(add)
    flags.add_credibility(add, "the level of the intervals")
    flags.add_seed(add)


def run(args: argparse.Namespace) -> None:
    with terminal.leaving_on_interrupt(), flags.refusing_in_flags():
        from inregion.analysis.cautions import without_counts_warnings
        from inregion.analysis.compare import compare
        from inregion.progress import step
        from inregion.readers.load import load
        from inregion.report.comparison import comparison_facts, comparison_summary
        from inregion.report.facts import as_json

        reading = flags.load_keywords(args)
        of_b = {} if args.calibration_b is None else {"calibration": args.calibration_b}
        with step("Comparing", terminal.is_watched()), without_counts_warnings():
            a, b = load(args.a, **reading), load(args.b, **reading | of_b)
            if a.source == b.source:  # in two folders
                a, b = a.changed(source=str(args.a)), b.changed(source=str(args.b))
            asked = flags.question_keywords(args)
            found = comparison_facts(compare(a, b, credibility=args.credibility, seed=args.seed, **asked))
    print(as_json(found) if args.json else comparison_summary(found))
    for warning in found["warnings"] * args.json:
        terminal.complain(f"warning: {warning}")
