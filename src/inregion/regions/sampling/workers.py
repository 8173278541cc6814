"""Threads for kernels that release the interpreter's lock, with a progress bar and a way to stop."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from threading import Lock
from typing import Any, TypeVar

from tqdm import tqdm

T = TypeVar("T")


@dataclass
class Workers:
    """Without arguments it works in the caller's thread, in silence."""

    pool: ThreadPoolExecutor | None = None
    bar: Any = None
    stopped: bool = False
    _lock: Lock = field(default_factory=Lock)

    def map(self, function: Callable[..., T], *arguments: Iterable[Any]) -> list[T]:
        return list((self.pool.map if self.pool else map)(function, *arguments))

    def report(self, steps: int) -> None:
        """Call this between short stretches of work. After Ctrl-C it ends the thread's task."""
        if self.stopped:
            raise CancelledError
        if self.bar is not None:
            with self._lock:
                self.bar.update(steps)

    def announce(self, stage: str, steps: int | None = None) -> None:
        """Start the bar afresh, with about so many `steps` to go if that is known."""
        if self.bar is not None:
            self.bar.total = None
            self.bar.reset(steps)
            self.bar.set_description(stage)


@contextmanager
def working(cores: int, progress: bool) -> Iterator[Workers]:
    with tqdm(unit=" steps", unit_scale=True, disable=not progress, leave=False) as bar:
        workers = Workers(ThreadPoolExecutor(cores) if cores > 1 else None, bar)
        try:
            yield workers
        finally:
            workers.stopped = True
            if workers.pool:
                workers.pool.shutdown(wait=False, cancel_futures=True)
