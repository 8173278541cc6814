"""Keeping the terminal in order: its encoding, Ctrl-C, and a stdout that has gone away."""

import codecs
import io
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Any, NoReturn

from inregion.report.printable import printable

INTERRUPTED, PIPE_CLOSED = 130, 141  # what a shell reports for SIGINT and for SIGPIPE

_GREEK = {"λ": "lambda", "ρ": "rho", "σ": "sigma", "Φ": "Phi", "Ψ": "Psi", "α": "alpha", "β": "beta"}
_SIGNS = {"±": "+-", "≤": "<=", "−": "-", "–": "-", "×": "x", "√": "sqrt ", "²": "^2", "…": "..."}
_SIGNS |= {"⟨": "<", "⟩": ">", "≥": ">=", "⊗": "(x)", "†": "^+"}


def spell_out_missing_characters() -> None:
    """Let stdout and stderr write in ASCII what their encoding lacks."""
    codecs.register_error("inregion", _spelled_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="inregion")


def complain(message: str) -> None:
    print(f"inregion: {printable(message)}", file=sys.stderr, flush=True)


def flush_or_abandon_stdout() -> None:
    """Python flushes once more on leaving, and would answer a failure there with a traceback."""
    try:
        print(end="", flush=True)
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def is_watched() -> bool:
    """Whether progress would be seen."""
    return sys.stderr is not None and sys.stderr.isatty()


def leaving_on_interrupt(
    outcome: Callable[[], str] = lambda: "nothing was written",
) -> AbstractContextManager[None]:
    """Ctrl-C ends the process at once: an orderly exit would wait for every sampling thread."""

    def leave(*_: object) -> NoReturn:
        with suppress(OSError):
            os.write(2, f"\ninregion: interrupted; {outcome()}\n".encode())
        os._exit(INTERRUPTED)

    return _on_interrupt(leave)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Ctrl-C takes effect after the block."""
    received: list[int] = []
    with _on_interrupt(lambda number, frame: received.append(number)):
        yield
    if received:
        signal.raise_signal(signal.SIGINT)


@contextmanager
def _on_interrupt(handler: Any) -> Iterator[None]:
    previous = signal.getsignal(signal.SIGINT)
    if previous is not signal.SIG_IGN:  # as in a script's background job
        signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    missing = error.object[error.start : error.end]
    return "".join((_GREEK | _SIGNS).get(each, ascii(each)[1:-1]) for each in missing), error.end
