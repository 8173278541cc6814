"""The one place where bytes become text."""

import codecs
import json
import re
from collections import Counter
from pathlib import Path
from typing import Any

from inregion.errors import InputError
from inregion.readers.messages import quoted

MAX_TEXT_BYTES = 2**24
MAX_CELLS = 2**19

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\x1a", "")
    | dict.fromkeys("‘’", "'")
    | dict.fromkeys("−–", "-")
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
)


def first_bytes(path: Path, size: int = 128) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise InputError("this is a folder or a device; name a file")
        with path.open("rb") as file:
            return file.read(size)
    except FileNotFoundError:
        raise InputError("there is no such file; check the name") from None
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}); check the name and the permissions") from None


def read_text(path: Path, formats: str) -> str:
    """The text with Unix line ends and plain spaces. `formats` is the remedy for a binary file.

    No code page is guessed: labels and numbers are ASCII in all of them, so other bytes
    do no harm in a title, and `quoted` names the cause if they turn up in a value.
    """
    content = first_bytes(path, MAX_TEXT_BYTES + 1)
    if len(content) > MAX_TEXT_BYTES:
        raise InputError(
            f"the file exceeds the limit of {MAX_TEXT_BYTES >> 20} MiB for text; "
            "add up the counts of repeated outcomes, or save an .npz file"
        )
    text = content.decode(_encoding(content), errors="replace").rstrip("\0")
    if "\0" in text:
        raise InputError(f"the format is not recognised; give {formats}")
    text = re.sub("\r\r?\n|[\r\x85\u2028]", "\n", plain(text))
    text = re.sub("(?m)^```.*", "", text)  # the fence of a block that was pasted from Markdown
    if not text.strip():
        raise InputError("the file is empty; check that it was saved")
    return text


def plain(text: str) -> str:
    """Without typographic spaces, apostrophes, minus signs and full-width characters."""
    return text.translate(_TYPOGRAPHY)


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even, odd = content[:200:2], content[1:200:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) and 10 * letters.count(0) < len(letters):
            return encoding
    return "utf-8"


def check_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(
            f"the table exceeds the limit of {MAX_CELLS:,} cells; add up the counts of repeated outcomes"
        )


def is_json(text: str) -> bool:
    """Also for JSON that is faulty or cut short, but not for a title such as [2024-05-01]."""
    opening = r'(?:\s|(?://|#).*+)*+(?:\{\s*["}\']|\[\s*[\[\]{"])'
    return bool(re.match(opening, text)) or (text.lstrip()[:1], text.rstrip()[-1:]) == ("[", "]")


def parse_json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}: not valid JSON at column {error.colno} ({error.msg}); "
            "correct it, or save it again with json.dump"
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply or holds an endless number; save it again") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {quoted(key)} appears twice in one JSON object; keep one")
    return members
