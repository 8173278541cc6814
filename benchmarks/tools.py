"""Timing, tables, worker processes, and the release to compare with."""

import multiprocessing
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")
ROOT = Path(__file__).resolve().parents[1]
RELEASE = "d0c916d"  # the last one, 1.1.0


def timed(function: Callable[..., T], *arguments: Any) -> tuple[T, float]:
    """The result, and the CPU seconds that it took."""
    started = time.process_time()
    return function(*arguments), time.process_time() - started


def header(*titles: str) -> None:
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: object) -> None:
    print(
        "| " + " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells) + " |",
        flush=True,
    )


def in_processes(function: Callable[..., T], *arguments: Iterable[Any]) -> list[T]:
    """`map` in fresh processes, on all cores."""
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn")) as pool:
        return list(pool.map(function, *arguments))


def peak_megabytes() -> float:
    """Of this process, on Linux. `getrusage` would include the peak of the parent that started it."""
    with open("/proc/self/status") as status:  # noqa: PTH123
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024


@contextmanager
def release(commit: str = RELEASE) -> Iterator[Path]:
    """A folder with an earlier release, from the git history. Run it with PYTHONPATH=folder/src."""
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, capture_output=True).stdout
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        yield Path(folder)
