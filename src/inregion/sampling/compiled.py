"""How kernels are compiled, and where their machine code is kept.

Numba's own cache goes stale when a function in another file changes, and two processors that share a
folder can overwrite each other's entries. So each source text, processor and variant has its own folder.
"""

import hashlib
import os
import platform
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding

# Sums may be reordered, which lets them vectorise; infinities keep their meaning.
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"reassoc", "contract", "nsz"}}

# Without reference counting a call costs nothing, but it cannot allocate.
inner = numba.njit(**_OPTIONS, _nrt=False, forceinline=True)  # type: ignore[call-overload]


@cache
def entry_point(function: Callable[..., Any], variant: str = "") -> Callable[..., Any]:
    """Compile on the first call, or load from the cache. One variant has one signature."""
    folder = cache_folder(variant)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        writable = os.access(folder, os.W_OK)
    except OSError:
        writable = False
    users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)  # type: ignore[attr-defined]
    try:
        return numba.njit(**_OPTIONS, cache=writable)(function)  # type: ignore[call-overload]
    finally:
        numba.config.CACHE_DIR = users_folder  # type: ignore[attr-defined]


def cache_folder(variant: str) -> Path:
    digest = hashlib.sha256(_processor().encode())
    for source in [Path(__file__), *sorted(Path(__file__).with_name("kernels").glob("*.py"))]:
        digest.update(source.read_bytes())
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 (never raises)
    return (
        Path(os.environ.get("NUMBA_CACHE_DIR") or home) / "inregion" / f"{digest.hexdigest()[:16]}{variant}"
    )


def _processor() -> str:
    try:
        features = binding.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list them on every system
        features = ""
    return f"{numba.__version__} {platform.machine()} {binding.get_host_cpu_name()} {features}"
