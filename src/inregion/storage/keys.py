"""Digests that say what a file was made from."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

KEY_MARK = "inregion-key:"  # precedes the key in a figure or a table; NetCDF files have it as an attribute


def digests(paths: Iterable[Path]) -> str:
    """The SHA-256 of each file."""
    found = []
    for path in paths:
        with path.open("rb") as file:
            found.append(hashlib.file_digest(file, "sha256").hexdigest())
    return " ".join(found)
