"""Parse the command line, and turn every expected failure into a short message."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from inregion.cli import init
from inregion.errors import InputError
from inregion.version import __version__

# What a shell reports for a process ended by SIGINT and by SIGPIPE.
_INTERRUPTED, _PIPE_CLOSED = 130, 141


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    args = _parser().parse_args(arguments)
    try:
        args.run(args)
        sys.stdout.flush()
    except InputError as error:
        return _fail(str(error))
    except BrokenPipeError:
        # Python flushes once more on leaving, and would complain of the same pipe.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except KeyboardInterrupt:
        return _fail("interrupted", _INTERRUPTED)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="inregion", description="Bayesian credible regions for quantum-state tomography."
    )
    parser.add_argument("--version", action="version", version=f"inregion {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    init.add_parser(commands)
    return parser


def _fail(message: str, status: int = 1) -> int:
    print(f"inregion: {message}", file=sys.stderr)
    return status
