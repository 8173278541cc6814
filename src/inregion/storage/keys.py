"""The key of a figure or a table, kept inside the file itself. NetCDF files have it as an attribute."""

from pathlib import Path

_ENDINGS = {".pdf": b"%%EOF", ".png": b"IEND", ".md": b"-->"}


def key_mark(key: str) -> str:
    return f"inregion-key:{key}"


def is_marked(path: Path, key: str) -> bool:
    """Whether the file carries this key and is whole."""
    content = path.read_bytes()
    return key_mark(key).encode() in content and _ENDINGS[path.suffix] in content[-16:]
