"""Parse the command line, and turn every expected failure into a short message."""

import argparse
import atexit
import gc
import os
from collections.abc import Sequence
from typing import NoReturn

from inregion.cli import certify, check, compare, init, plan, terminal
from inregion.errors import InputError
from inregion.report.printable import printable
from inregion.version import __version__


def main(arguments: Sequence[str] | None = None) -> int:
    terminal.spell_out_missing_characters()
    if arguments is None:  # the process is ours
        _collect_garbage_seldom()
        _reuse_freed_memory()
    os.environ.pop(
        "MPLBACKEND", None
    )  # a notebook's would keep Matplotlib from starting, and files need none
    try:
        args = _parser().parse_args(arguments)
        args.run(args)
        print(end="", flush=True)
    except InputError as error:
        return _fail(str(error))
    except BrokenPipeError:
        return terminal.PIPE_CLOSED
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except MemoryError:
        return _fail("out of memory; use fewer --cores, or a machine with more memory")
    except KeyboardInterrupt:
        return _fail("interrupted", terminal.INTERRUPTED)
    finally:
        terminal.flush_or_abandon_stdout()
    return 0


def _collect_garbage_seldom() -> None:
    """Searching the libraries' objects for cycles, on loading and at the exit, is a tenth of a quick run."""
    gc.set_threshold(20_000)
    atexit.register(gc.freeze)


def _reuse_freed_memory() -> None:
    """glibc hands large arrays back to the system at once, until it has seen a larger block freed."""
    bytes(30 * 2**20)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {printable(message)}\nSee '{self.prog} --help'.\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="inregion", description="Error bars and credible regions for quantum-state tomography."
    )
    parser.add_argument("--version", action="version", version=f"inregion {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in (certify, check, compare, plan, init):
        command.add_parser(commands)
    return parser


def _fail(message: str, status: int = 1) -> int:
    terminal.complain(message)
    return status
