"""`inregion certify FILE --out DIR`. Heavy modules are imported late, so that --help is instant."""

import argparse
import os
import re
import signal
import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from inregion.cli import terminal
from inregion.cli.destination import REGION, REPORT, check_destination, write_results
from inregion.errors import InputError
from inregion.inference import DEFAULT_CREDIBILITY
from inregion.report.printable import printable
from inregion.settings import METHODS, PRIORS, Settings

if TYPE_CHECKING:
    import xarray as xr

# Flags that are passed on as the keywords of `inregion.certify`.
_KEYWORDS = ("seed", "cores", "method", "prior", "prior_scale", "target_error", "max_steps", "credibility")


def add_parser(subparsers: Any) -> None:
    summary = "find the credible regions, intervals and goodness of fit of a file of counts"
    parser = subparsers.add_parser("certify", help=summary, description=summary, allow_abbrev=False)
    parser.set_defaults(run=run)

    add = parser.add_argument_group("input").add_argument
    add(
        "file",
        metavar="FILE",
        type=Path,
        help="a table, or a Kwiat, Qiskit, Tomographer, npz or data.nc file",
    )
    add("--conf", metavar="FILE", type=Path, help="the conf of Kwiat data that are split into two files")
    add("--circular", choices=("plus", "minus"), default="plus", help="R is H + iV (default) or H - iV")

    add = parser.add_argument_group("output").add_argument
    add("--out", metavar="DIR", type=Path, required=True, help=f"the folder for {REGION} and {REPORT}")
    add("--json", action="store_true", help="print JSON instead of the summary")
    add(
        "--target",
        metavar="NAME|FILE",
        help="a state to compare with, such as Bell, Psi-, GHZ, W, mixed or HV",
    )
    add(
        "--credibility",
        metavar="C",
        type=float,
        default=DEFAULT_CREDIBILITY,
        help=_default("of the region and the intervals"),
    )

    add = parser.add_argument_group("computation").add_argument
    add("--fast", action="store_true", help="the closed form: at once, but no capacities or intervals")
    add(
        "--method",
        choices=METHODS,
        default=Settings.method,
        help=_default("paper is the article's algorithm"),
    )
    add(
        "--prior",
        choices=PRIORS,
        default=Settings.prior,
        help=_default("gaussian is centred on the ML state"),
    )
    add(
        "--prior-scale", metavar="X", type=float, help="its covariance is X/Fisher (default: the total count)"
    )
    add(
        "--target-error",
        metavar="E",
        type=float,
        default=Settings.target_error,
        help=_default("standard error of C"),
    )
    add("--max-steps", metavar="N", type=count, default=Settings.max_steps, help=_default("for each region"))
    add("--seed", metavar="N", type=int, default=Settings.seed, help=_default("fixes every number"))
    add("--cores", metavar="N", type=int, default=_available_cores(), help=_default("threads"))


def run(args: argparse.Namespace) -> None:
    check_destination(args.out, [Path(each) for each in (args.file, args.conf, args.target) if each])
    with terminal.on_interrupt(terminal.leave_at_once):
        result = _certified(args)

        from inregion.report.facts import as_json
        from inregion.report.page import page
        from inregion.report.summary import summary

        html, text = page(result), as_json(result) if args.json else summary(result)
    with terminal.on_interrupt(signal.SIG_IGN):  # or one file might be new and the other old
        write_results(args.out, result, html)
    print(text)
    if args.json:
        for warning in result.attrs["warnings"].splitlines():
            terminal.complain(f"warning: {warning}")
    else:
        print("\n" + printable(f"Wrote {args.out / REGION} and {args.out / REPORT}"))


def count(text: str) -> int:
    """A whole number, which may be written as 1e9."""
    if not float(text).is_integer():
        raise ValueError(text)
    return int(float(text))


def _certified(args: argparse.Namespace) -> "xr.Dataset":
    from inregion.api import certify
    from inregion.inference.cautions import CountsWarning
    from inregion.readers.load import load

    data = load(args.file, conf=args.conf, circular=args.circular)
    keywords = {name: getattr(args, name) for name in _KEYWORDS}
    progress = sys.stderr is not None and sys.stderr.isatty()
    try:
        with warnings.catch_warnings(action="ignore", category=CountsWarning):  # the result repeats them
            return certify(data, target=args.target, fast=args.fast, progress=progress, **keywords)
    except InputError as error:
        as_flag = re.sub(
            f"^({'|'.join(_KEYWORDS)}) ", lambda name: f"--{name[0].replace('_', '-')}", str(error)
        )
        raise InputError(as_flag) from None


def _default(meaning: str) -> str:
    return f"{meaning} (default: %(default)s)"


def _available_cores() -> int:
    """Those that this process may use, which under Slurm or taskset are not all."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
