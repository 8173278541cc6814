"""Writing that never leaves a partial file under a final name."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PARTIAL_SUFFIX = ".partial"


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
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        temporary.replace(path)
    except OSError as error:
        raise OSError(
            f"could not write {path}: {error.strerror or error}. "
            "Check the free space and the permissions, then run again."
        ) from error
    finally:
        temporary.unlink(missing_ok=True)
