"""The flags of the commands, and the keywords of `load` and `certify` that they stand for."""

import argparse
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from inregion.cli import terminal
from inregion.cli.destination import PLOTS, REGION, REPORT
from inregion.errors import InputError
from inregion.priors import names
from inregion.settings import DEFAULT_CREDIBILITY, METHODS, SAMPLERS, Settings

_READING = (
    "conf", "circular", "columns", "pool", "ignore", "plates", "bit_order", "calibration", "qubits",
    "alphabet", "labels", "shots", "calibration_shots", "mean_of", "at", "dims", "process", "lossy",
)  # fmt: skip
_ASKING = ("target", "gate", "observables", "quantities", "cut")
_PLANNING = ("error", "rounds")
_COMPUTING = (
    "credibility", "samples", "method", "sampler", "prior", "prior_scale", "target_error", "max_steps",
    "seed", "cores",
)  # fmt: skip


def add_input_flags(parser: argparse.ArgumentParser) -> None:
    _add_input(parser.add_argument_group("input").add_argument)


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_input_flags(parser)
    _add_output(parser.add_argument_group("output").add_argument)
    _add_computation(parser.add_argument_group("computation").add_argument)


def load_keywords(args: argparse.Namespace) -> dict[str, Any]:
    given = {name: getattr(args, name) for name in _READING if getattr(args, name) is not None}
    return given | ({} if getattr(args, "gate", None) is None else {"process": True})


def question_keywords(args: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(args, name) for name in _ASKING}


def certify_keywords(args: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(args, name) for name in (*_COMPUTING, *_ASKING, "fast")}


def input_paths(args: argparse.Namespace) -> list[Path]:
    """Every value that may name a file to be read."""
    observables = [part for each in args.observables or () for part in (each, each.partition("=")[2].strip())]
    return [
        Path(each)
        for each in (
            args.file,
            args.conf,
            args.calibration,
            args.alphabet,
            args.target,
            args.gate,
            args.prior,
            *observables,
        )
        if each
    ]


def in_flags(message: str) -> str:
    """A refusal that begins with a keyword, for those who typed its flag."""
    keyword = f"^({'|'.join(_COMPUTING + _READING + _ASKING + _PLANNING)})(?= (is|belongs|come) )"
    return re.sub(keyword, lambda name: f"--{name[0].replace('_', '-')}", message)


@contextmanager
def refusing_in_flags() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(in_flags(str(error))) from None


def path(text: str) -> Path:
    """A shell leaves the ~ of --out=~/results alone, and that of a quoted path."""
    return Path(_expanded(text))


def count(text: str) -> int:
    """A whole number, which may be written as 1e9."""
    if not float(text).is_integer():
        raise ValueError(text)
    return int(float(text))


def _add_input(add: Any) -> None:
    add(
        "file",
        metavar="FILE",
        type=path,
        help="a table, or a Kwiat, Qiskit, Tomographer, npz or data.nc file",
    )
    add("--by", metavar="COLUMN", action=_Joined, help="a series: one state for each value of this column")
    add(
        "--series", action="store_true", help="split a file that holds several states, such as a Qiskit batch"
    )
    add_reading(add)


def add_reading(add: Any) -> None:
    add("--process", action="store_true", default=None, help="the counts have inputs, and are of a process")
    add("--lossy", action="store_true", default=None, help="a process that is post-selected, as in optics")
    add("--dims", metavar="D,D", action=_Joined, help="the levels of each subsystem, as in 3,3")
    add("--calibration", metavar="FILE", type=path, help="of the readout: a table prepared,outcome,count")
    add("--calibration-shots", metavar="N", type=count, help="of each preparation, if it has probabilities")
    add(
        "--alphabet",
        metavar="FILE",
        type=path,
        help="JSON that gives the ket or basis of each of your labels",
    )
    add("--labels", metavar="HH,HV,...", action=_Joined, help="of a file without labels, in their order")
    add("--shots", metavar="N", type=count, help="behind each probability or expectation value")
    add("--mean-of", metavar="N", type=count, help="each count is the mean of this many")
    add("--at", metavar="PLACE", help="where the counts are: a path such as results/raw in JSON, or a sheet")
    add("--qubits", metavar="I,J", action=_Joined, help="keep only these, numbered from 0 on the left")
    add("--columns", metavar="ROLE=NAME", action=_Joined, help="name columns, as in basis=Setting,count=N")
    add("--pool", metavar="COLUMN", action=_Joined, help="add up the rows that differ in this column")
    add(
        "--ignore",
        metavar="COLUMN",
        action=_Joined,
        help="leave out these columns; '*' for all without a role",
    )
    add("--bit-order", choices=("left", "right"), help="the end of an outcome with the first qubit (left)")
    add("--plates", choices=("qwp-hwp", "hwp-qwp"), help="the order in which light meets them (qwp-hwp)")
    add("--circular", choices=("plus", "minus"), help="R is H + iV (default) or H - iV")
    add("--conf", metavar="FILE", type=path, help="the conf of Kwiat data that are split into two files")


def _add_output(add: Any) -> None:
    add(
        "--out",
        metavar="DIR",
        type=path,
        required=True,
        help=f"the folder for {REPORT}, {REGION} and {PLOTS}/",
    )
    add_json(add)
    add_question(add)
    add_credibility(add, "the level of the intervals and of the region")
    add("--samples", metavar="N", type=count, default=0, help=f"keep N posterior states in {REGION}")


def add_question(add: Any) -> None:
    add(
        "--target",
        metavar="NAME|FILE",
        type=_expanded,
        action=_Replacing,
        help="the state for the fidelity, such as Bell, Psi-, GHZ, W, mixed or HH+iVV",
    )
    add(
        "--gate",
        metavar="NAME|FILE",
        type=_expanded,
        action=_Replacing,
        help="the intended gate, such as X, Rx(90), CNOT or CZ; implies --process",
    )
    add(
        "--quantity",
        dest="quantities",
        metavar="NAME",
        action="append",
        help="also estimate this, such as chsh, entropy or fidelity_up_to_phases; may be repeated",
    )
    add("--cut", metavar="I,J", action=_Joined, help="one side of the negativity's cut (default: 0)")
    add(
        "--observable",
        dest="observables",
        metavar="[NAME=]TEXT",
        type=_observable,
        action="append",
        help="also estimate this: XZ, a sum such as 0.5*XX-0.5*YY, or a matrix's file; may be repeated",
    )


def add_json(add: Any) -> None:
    add("--json", action="store_true", help="print JSON instead of the summary")


def add_credibility(add: Any, meaning: str) -> None:
    add("--credibility", metavar="C", type=float, default=DEFAULT_CREDIBILITY, help=_default(meaning))


def add_seed(add: Any) -> None:
    add("--seed", metavar="N", type=int, default=Settings.seed, help=_default("fixes every number"))


def _add_computation(add: Any) -> None:
    add("--fast", action="store_true", help="the same numbers to quote, but regions from a closed form")
    add(
        "--method",
        choices=METHODS,
        default=Settings.method,
        help=_default("paper is the article's algorithm"),
    )
    add("--sampler", choices=SAMPLERS, default="auto", help=_default("auto takes the faster valid one"))
    add(
        "--prior",
        metavar="NAME|FILE",
        type=_expanded,
        default=Settings.prior,
        help=_default(f"of the regions: {names.CHOICES}"),
    )
    add(
        "--prior-scale",
        metavar="X",
        type=float,
        help="the Gaussian prior has the covariance X/Fisher (default: the total count)",
    )
    add(
        "--target-error",
        metavar="E",
        type=float,
        default=Settings.target_error,
        help=_default("standard error of C"),
    )
    add("--max-steps", metavar="N", type=count, default=Settings.max_steps, help=_default("for each region"))
    add_seed(add)
    add(
        "--cores",
        metavar="N",
        type=int,
        default=_available_cores(),
        help=_default("for sampling, or for the states of a series"),
    )


class _Joined(argparse.Action):
    """A list with commas. Repeating the flag adds to it, where argparse would drop the earlier value."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: str | None = None) -> None:
        earlier = getattr(namespace, self.dest)
        setattr(namespace, self.dest, values if earlier is None else f"{earlier},{values}")


class _Replacing(argparse.Action):
    """A flag with one value, which users might repeat in the hope of getting both."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: str | None = None) -> None:
        if getattr(namespace, self.dest) not in (None, values):
            terminal.complain(f"warning: {option_string} is given more than once, and only the last counts")
        setattr(namespace, self.dest, values)


def _expanded(text: str) -> str:
    return os.path.expanduser(text)  # noqa: PTH111  (Path would raise for an unknown user, and drop a ./)


def _observable(given: str) -> str:
    name, is_named, text = given.partition("=")
    text = text if is_named else given
    return f"{name}={_expanded(text)}" if text.startswith("~") else given


def _default(meaning: str) -> str:
    return f"{meaning} (default: %(default)s)"


def _available_cores() -> int:
    """Those that this process may use, which under Slurm or taskset are not all."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
