"""A sign of life from work whose length is not known beforehand."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm


@contextmanager
def step(description: str, shown: bool) -> Iterator[None]:
    """After a second, show the description on stderr with a running clock."""
    if not shown:
        yield
        return
    done = threading.Event()

    def tick() -> None:
        with tqdm(desc=description, bar_format="{desc}: {elapsed}", delay=0.9, leave=False) as bar:
            while not done.wait(1):
                bar.update()

    clock = threading.Thread(target=tick, daemon=True)
    clock.start()
    try:
        yield
    finally:
        done.set()
        clock.join()
