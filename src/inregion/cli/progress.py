"""A line on stderr that says what the command is doing, and for how long it has been."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm


def is_watched() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


@contextmanager
def status(activity: str) -> Iterator[None]:
    """The bars of the library appear below it."""
    if not is_watched():
        yield
        return
    done = threading.Event()
    with tqdm(desc=activity, bar_format="{desc} [{elapsed}]", leave=False) as line:

        def tick() -> None:
            while not done.wait(1):
                line.refresh()

        clock = threading.Thread(target=tick, daemon=True)
        clock.start()
        try:
            yield
        finally:
            done.set()
            clock.join()
