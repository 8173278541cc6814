"""Processes for the states of a series. Threads would not do: most of a quick run is Python, drawing."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any, TypeVar

T = TypeVar("T")


@contextmanager
def results_of(function: Callable[..., T], workers: int, *arguments: Iterable[Any]) -> Iterator[Iterator[T]]:
    """Like `map`. No worker outlives the block, or this process."""
    if workers <= 1:
        yield map(function, *arguments)
        return
    # A fork shares the libraries' memory, and need not import them again. It is safe on Linux only.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(workers, context, _follow_the_parent) as pool:
        try:
            futures = [pool.submit(function, *each) for each in zip(*arguments, strict=True)][::-1]
            yield (futures.pop().result() for _ in range(len(futures)))
        except BrokenProcessPool:  # as a rule, the system ended a worker
            raise MemoryError from None
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
            raise


def _follow_the_parent() -> None:
    """It alone answers Ctrl-C."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()
    assert parent is not None

    def leave_with_it() -> None:
        parent.join()
        os._exit(1)

    threading.Thread(target=leave_with_it, daemon=True).start()
