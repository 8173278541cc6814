"""Writing that never leaves a partial file under a final name."""

import os
import re
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

PARTIAL_SUFFIX = ".partial"
PARTIAL_NAME = re.compile(rf"\.[0-9a-f]{{32}}\{PARTIAL_SUFFIX}")


def partial_name() -> str:
    """Hidden, and unique because two processes may write the same file."""
    return f".{uuid.uuid4().hex}{PARTIAL_SUFFIX}"


@contextmanager
def replacing(path: Path, scratch: Path | None = None) -> Iterator[Path]:
    """Yield a temporary name that becomes `path` if the block succeeds.

    The name lies beside `path`, or in the folder `scratch`. Whoever deletes that folder prevents the write.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = (scratch or path.parent) / partial_name()
    try:
        with _naming(path):
            yield temporary
            _flush(temporary)
            temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def replace_together(writers: Mapping[Path, Callable[[Path], object]], obsolete: Iterable[Path]) -> None:
    """Write all files under temporary names before anything earlier goes.

    All that is earlier then goes before a new file gets its name, so that no crash leaves old beside new.
    The first file is never missing.
    """
    temporaries = {path: path.parent / partial_name() for path in writers}
    first, *others = writers
    try:
        for path, write in writers.items():
            with _naming(path):
                path.parent.mkdir(parents=True, exist_ok=True)
                write(temporaries[path])
                _flush(temporaries[path])
        for path in (*others, *obsolete):
            if path.resolve() != first.resolve():
                path.unlink(missing_ok=True)
        for path, temporary in temporaries.items():
            with _naming(path):
                temporary.replace(path)
    finally:
        for temporary in temporaries.values():
            temporary.unlink(missing_ok=True)


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OSError(
            f"could not write {path}: {error.strerror or error}. "
            "Check the free space and the permissions, then run again."
        ) from error


def _flush(path: Path) -> None:
    with path.open("rb+") as written:
        os.fsync(written.fileno())
