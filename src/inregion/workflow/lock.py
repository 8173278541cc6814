"""One run at a time in an output folder.

The lock is the kernel's, so it ends with its process: unlike Snakemake's own, it survives no `kill -9`.
"""

import fcntl
import os
import uuid
from pathlib import Path

from inregion.errors import InputError


class Lock:
    def __init__(self, path: Path) -> None:
        """Take the lock if it is free, and then give its file a new time and a new content."""
        self.path = path
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
            self.held = self._take()
            if self.held:
                os.write(self._descriptor, uuid.uuid4().hex.encode())
                os.fsync(self._descriptor)
        except OSError as error:
            raise InputError(
                f"outdir {path.parent} cannot be written: {error.strerror}. "
                "Check the free space and the permissions, or choose another outdir."
            ) from error

    def _take(self) -> bool:
        try:
            fcntl.flock(self._descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        except OSError:
            pass  # a file system without locks: atomic writes and keys still keep two runs apart
        return True

    def release(self) -> None:
        os.close(self._descriptor)
