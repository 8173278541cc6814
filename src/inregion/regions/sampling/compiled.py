"""How kernels are compiled, and where their machine code is kept.

Numba's own cache goes stale when a function in another file changes, and two processors that share a
folder can overwrite each other's entries. So each source text, processor and variant has its own folder.
"""

import hashlib
import os
import pickle
import platform
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

# Sums may be reordered, which lets them vectorise; infinities keep their meaning.
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"reassoc", "contract", "nsz"}}

# Without reference counting a call costs nothing, but it cannot allocate.
inner = numba.njit(**_OPTIONS, _nrt=False, forceinline=True)  # type: ignore[call-overload]
# With it, a function may allocate and multiply matrices.
routine = numba.njit(**_OPTIONS, no_cpython_wrapper=True, no_cfunc_wrapper=True)  # type: ignore[call-overload]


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
        kernel = numba.njit(**_OPTIONS, cache=writable)(function)  # type: ignore[call-overload]
    finally:
        numba.config.CACHE_DIR = users_folder  # type: ignore[attr-defined]
    with suppress(AttributeError):  # there is no cache
        kernel._cache._cache_file = _CheckedFiles(kernel._cache._cache_file)
        kernel._cache.load_overload = partial(_load, kernel._cache._load_overload)
    return kernel


def _load(load_overload: Callable[[Any, Any], Any], signature: Any, context: Any) -> Any:
    """Numba would first import its whole compiler, which takes longer than many jobs and serves no load."""
    rtsys.initialize(context)
    return load_overload(signature, context)


class _CheckedFiles:
    """Numba's cache files with a checksum. What is damaged counts as missing, and so is compiled again."""

    def __init__(self, files: Any) -> None:
        self.files = files

    def load(self, key: Any) -> Any:
        with suppress(Exception):  # unpickling a damaged file can raise anything
            checksum, code = self.files.load(key)
            if checksum == hashlib.sha256(code).digest():
                return pickle.loads(code)
        return None

    def save(self, key: Any, compiled: Any) -> None:
        code = dumps(compiled)
        entry = hashlib.sha256(code).digest(), code
        with suppress(OSError):  # a full disk only costs the next run its time
            try:
                self.files.save(key, entry)
            except Exception:  # the index is damaged
                self.files.flush()
                self.files.save(key, entry)


def cache_folder(variant: str) -> Path:
    digest = hashlib.sha256(_processor().encode())
    here = Path(__file__)
    for source in [here, here.with_name("logarithm.py"), *sorted(here.parents[1].glob("*/kernels/*.py"))]:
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
    chosen = numba.config.CPU_NAME, numba.config.CPU_FEATURES  # type: ignore[attr-defined]
    return f"{numba.__version__} {platform.machine()} {binding.get_host_cpu_name()} {features} {chosen}"
